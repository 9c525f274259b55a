import { BuiltInIterator } from '../protocol/built-ins'
import { isSettled, RETIRED, UNCHECKED, type Owner, type Settled } from '../protocol/owner'
import type { Resolve } from '../protocol/protocol'
import type { Reuse } from '../protocol/reuse'

/** A cons cell. The cells that a handle owns are always a prefix of its list. */
export class Cell {
  declare item: unknown
  declare next: Chain
  declare owner: Owner

  // Not a literal, which V8 would allocate in its old generation for good after one large build.
  constructor(item: unknown, next: Chain, owner = RETIRED[UNCHECKED]) {
    this.item = item
    this.next = next
    this.owner = owner
  }
}

/** A cell, or the end of a list. */
export type Chain = Cell | undefined

/** New cells for the items, in front of `rest`. */
export function prepend(items: readonly unknown[], rest: Chain, owner?: Owner): Chain {
  for (let index = items.length; index--;) rest = new Cell(items[index], rest, owner)
  return rest
}

export function skip(cell: Chain, count: number): Chain {
  while (count-- > 0) cell = cell!.next
  return cell
}

export function take(cell: Chain, count: number): unknown[] {
  const items = new Array<unknown>(count)
  for (let index = 0; index < count; index++, cell = cell!.next) items[index] = cell!.item
  return items
}

/** Whether two chains of one length match item by item, up to the first cell that they share. */
export function matchCells(
  a: Chain,
  b: Chain,
  match: (a: unknown, b: unknown) => boolean,
): boolean {
  for (; a !== b; a = a!.next, b = b!.next) if (!match(a!.item, b!.item)) return false
  return true
}

/** How many cells two chains share. Costs the cells that they do not. */
export function sharedLength(a: Chain, aSize: number, b: Chain, bSize: number): number {
  let length = Math.min(aSize, bSize)
  a = skip(a, aSize - length)
  b = skip(b, bSize - length)
  for (; a !== b; a = a!.next, b = b!.next) length--
  return length
}

/** Passes the items of unsettled cells through `resolve`, copying up to the last that changes. */
export function settleCells(rest: Chain, level: Settled, resolve: Resolve, reuse: Reuse): Chain {
  const cells: Cell[] = []
  for (; rest && !isSettled(rest.owner, level); rest = rest.next) cells.push(rest)
  const items = cells.map((cell) => resolve(cell.item))
  for (let index = cells.length; index--;) {
    const cell = cells[index]!
    reuse.note(cell.item, items[index])
    rest =
      cell.next === rest && Object.is(cell.item, items[index]) ? cell : new Cell(items[index], rest)
    rest.owner = RETIRED[level]
  }
  return rest
}

/** A class and not a generator, because engines inline its `next` into a for-of loop. */
export class CellIterator<T> extends BuiltInIterator<T> {
  #cell: Chain

  constructor(cell: Chain) {
    super()
    this.#cell = cell
  }

  next(): IteratorResult<T> {
    const cell = this.#cell
    this.#cell = cell?.next
    return { value: cell?.item, done: !cell } as IteratorResult<T>
  }
}
