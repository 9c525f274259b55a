import {
  checkDescent,
  withinStack,
  deepEqual,
  defaultCompare,
  isObject,
  protocolOf,
  warnOfUnknownOptions,
  type Collection,
  type Compare,
  type VarveError,
} from '@varve/collections/protocol'
import { alignEntries, isValueChange, type Entry, type Run } from '../align/runs'
import { undrafted } from '../draft/undrafted'
import { identityOf, type Identity } from '../merge/identity'
import { match, type Gap, type Matching, type Slot } from '../merge/match'
import type { RowOptions } from '../store/row-id'
import { contentsOf } from '../value/contents'
import { kindOf, type Fields } from '../value/kind'
import { sharedLayout } from '../value/layout'
import { takeMoves } from './moves'
import type { MovePatch, Patch } from './patch'

/** One walk over two versions. `path` leads to the values in hand. */
class Comparison {
  readonly patches: Patch[] = []
  private readonly path: unknown[] = []
  private readonly ancestors: unknown[] = []

  constructor(private readonly identity: Identity) {}

  values(a: unknown, b: unknown) {
    if (isObject(a) && isObject(b) && this.inside(a, b)) return
    this.patches.push({ op: 'replace', path: this.path.slice(), value: b })
  }

  private child(key: unknown, a: unknown, b: unknown) {
    if (Object.is(a, b)) return
    checkDescent(this.ancestors, this.path.push(key), a, b)
    this.values(a, b)
    this.path.pop()
  }

  private add(key: unknown, value: unknown, index?: number) {
    const path = [...this.path, key]
    this.patches.push(
      index === undefined ? { op: 'add', path, value } : { op: 'add', path, value, index },
    )
  }

  private remove(key: unknown) {
    this.patches.push({ op: 'remove', path: [...this.path, key] })
  }

  /** Compares contents. Returns false, having added no patch, if `b` has to replace `a` whole. */
  private inside(a: object, b: object): boolean {
    const layout = sharedLayout(a, b)
    if (!layout) return !kindOf(a) && !this.identity.isWritable?.(a) && deepEqual(a, b)
    if (layout === 'record') this.record(a as Fields, b as Fields)
    else if (layout === 'sequence') this.sequence(match(this.identity, layout, a, b))
    else return this.keyed(a as Collection, b as Collection, layout === 'sorted')
    return true
  }

  private keyed(a: Collection, b: Collection, isSorted: boolean): boolean {
    const runs = alignEntries(a, b)
    const isSet = contentsOf(a)!.kind === 'set'
    if (!isSorted) {
      this.ordered(runs, a.size, isSet)
      return true
    }
    const { length } = this.patches
    try {
      this.sorted(runs, protocolOf(a)!.orderOf?.(a) ?? defaultCompare, isSet)
      return true
    } catch (error) {
      // Each version's keys are of one kind, but the two kinds may have no order between them.
      if ((error as VarveError | undefined)?.code !== 'unorderable') throw error
      this.patches.length = length
      return false
    }
  }

  private record(a: Fields, b: Fields) {
    const keyFor = Array.isArray(a) ? Number : (key: unknown) => key
    const before = Reflect.ownKeys(a)
    const after = Reflect.ownKeys(b)
    let kept = 0
    for (let index = 0; index < before.length; index++) {
      const key = before[index]!
      // Keys mostly keep their place, which spares the look-up.
      if (key === after[index] || Object.hasOwn(b, key)) {
        kept++
        this.child(keyFor(key), a[key], b[key])
      } else this.remove(key)
    }
    if (kept < after.length)
      for (const key of after) if (!Object.hasOwn(a, key)) this.add(key, b[key])
  }

  // Patches ascend, so all that lies before the item in hand is already as in the new version.
  private sequence({ now, gaps }: Matching) {
    let next = 0
    for (const { index, value, partner, gap } of now) {
      if (gap) continue
      while (next < gaps.length && gaps[next]!.to <= index) this.exchange(gaps[next++]!)
      this.child(index, partner!.value, value)
    }
    while (next < gaps.length) this.exchange(gaps[next++]!)
  }

  private exchange({ to, left, entered }: Gap) {
    const common = Math.min(left.length, entered.length)
    for (let offset = 0; offset < common; offset++) this.replace(left[offset]!, entered[offset]!)
    for (let offset = left.length; offset > common; offset--) this.remove(to + offset - 1)
    for (const { index, value } of entered.slice(common)) this.add(index, value)
  }

  private replace(old: Slot, { index, value, partner }: Slot) {
    const [a, b] = [old.value as Fields, value as Fields]
    if (Object.is(a, b)) return
    // A row that differs in one field alone, even its id, is not worth writing whole.
    const isSmall =
      !old.partner &&
      !partner &&
      sharedLayout(a, b) === 'record' &&
      match(this.identity, 'record', a, b).now.length === 1
    if (isSmall) this.child(index, a, b)
    else this.patches.push({ op: 'replace', path: [...this.path, index], value })
  }

  private notePosition(isSet: boolean, position: number) {
    if (isSet) Object.assign(this.patches.at(-1)!, { position })
  }

  // Removals come first, since a key that moves has to be gone before it is added again.
  private ordered(runs: readonly Run<Entry>[], size: number, isSet: boolean) {
    const additions: Run<Entry>[] = []
    let gone = 0
    for (const run of runs) {
      if (isValueChange(run)) {
        this.child(run.added[0]![0], run.removed[0]![1], run.added[0]![1])
        continue
      }
      for (const [key] of run.removed) {
        this.remove(key)
        this.notePosition(isSet, run.aStart - gone)
      }
      gone += run.removed.length
      additions.push(run)
    }
    size -= gone
    for (const { bStart, added } of additions) {
      added.forEach(([key, value], offset) => {
        this.add(key, value, bStart + offset < size++ ? bStart + offset : undefined)
        this.notePosition(isSet, bStart + offset)
      })
    }
  }

  // Keys such as dates and tuples can be equal without being the same object.
  private sorted(runs: readonly Run<Entry>[], compare: Compare, isSet: boolean) {
    const removed = runs.flatMap(({ aStart, removed }) =>
      removed.map(([key, value], offset) => ({ key, value, position: aStart + offset })),
    )
    let next = 0
    let growth = 0
    const removeNext = () => {
      const { key, position } = removed[next++]!
      this.remove(key)
      this.notePosition(isSet, position + growth--)
    }
    for (const { bStart, added } of runs) {
      added.forEach(([key, value], offset) => {
        for (let old; (old = removed[next]) && compare(old.key, key) <= 0; removeNext()) {
          if (!deepEqual(old.key, key)) continue
          if (!isSet) this.child(key, old.value, value)
          next++
          return
        }
        this.add(key, value)
        this.notePosition(isSet, bStart + offset)
        growth++
      })
    }
    while (next < removed.length) removeNext()
  }
}

/** The options of `diff`. */
export interface DiffOptions extends RowOptions {
  /** Makes one `move` patch of a row that moved or a key that was renamed. */
  readonly moves?: boolean
}

/**
 * The patches that turn `a` into `b`, with a `move` for each moved row and renamed key.
 *
 * @example
 * diff(['a', 'b', 'c'], ['c', 'a', 'b'], { moves: true })
 * // [{ op: 'move', from: [2], path: [0] }]
 */
export function diff(
  a: unknown,
  b: unknown,
  options: DiffOptions & { readonly moves: true },
): (Patch | MovePatch)[]
/** The patches that turn `a` into `b`, with no `move` among them. */
export function diff(
  a: unknown,
  b: unknown,
  options: RowOptions & { readonly moves?: false },
): Patch[]
/** The patches that turn `a` into `b`. */
export function diff(
  a: unknown,
  b: unknown,
  options: DiffOptions | undefined,
): (Patch | MovePatch)[]
/**
 * The patches that turn `a` into `b`; the inverse is `diff(b, a)`. It skips what the two share, so
 * k edits to a collection cost O(k log n). A changed plain object, array, Map or Set costs its size.
 *
 * @example
 * diff({ n: 1 }, { n: 2 }) // [{ op: 'replace', path: ['n'], value: 2 }]
 */
export function diff(a: unknown, b: unknown): Patch[]
export function diff(a: unknown, b: unknown, options?: DiffOptions): (Patch | MovePatch)[] {
  warnOfUnknownOptions('diff', options, ['rowId', 'moves'])
  return diffWith(identityOf(options), a, b, options?.moves)
}

export function diffWith(identity: Identity, a: unknown, b: unknown, withMoves?: boolean) {
  const comparison = new Comparison(identity)
  const after = undrafted(b)
  const [moves, before] = withMoves
    ? withinStack(() => takeMoves(identity, undrafted(a), after))
    : [[], undrafted(a)]
  if (!Object.is(before, after)) withinStack(() => comparison.values(before, after))
  return moves.length ? [...moves, ...comparison.patches] : comparison.patches
}
