import {
  checkDepth,
  deepEqual,
  defaultCompare,
  isObject,
  isPlainObject,
  protocolOf,
  type Collection,
  type Compare,
  type VarveError,
} from '@varve/collections/protocol'
import { ARRAY, kindOf, RECORD, type Fields } from '../value/kind'
import {
  alignSequences,
  isValueChange,
  narrowEntries,
  sameType,
  openLeaves,
  unsharedLeaves,
  type Entry,
  type Run,
} from './align'
import { hasHoles, undrafted } from './inputs'
import { pairItems } from './pair'
import type { Patch } from './patch'

function samePrototype(a: object, b: object): boolean {
  const first: unknown = Object.getPrototypeOf(a)
  const second: unknown = Object.getPrototypeOf(b)
  // Object literals from two realms are one type.
  return first === second || (!!first && !!second && isPlainObject(a) && isPlainObject(b))
}

function sameHoles(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && deepEqual(Object.keys(a), Object.keys(b))
}

/** One walk over two versions. `path` leads to the values in hand. */
class Comparison {
  readonly patches: Patch[] = []
  private readonly path: unknown[] = []

  values(a: unknown, b: unknown) {
    if (isObject(a) && isObject(b) && this.inside(a, b)) return
    this.patches.push({ op: 'replace', path: this.path.slice(), value: b })
  }

  private child(key: unknown, a: unknown, b: unknown) {
    if (Object.is(a, b)) return
    checkDepth(this.path.push(key))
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
    const kind = kindOf(a)
    if (!kind) return a instanceof Date && deepEqual(a, b)
    if (protocolOf(a)) {
      return sameType(a, b) && !!kindOf(b) && this.collection(a as Collection, b as Collection)
    } else if (kind !== kindOf(b)) {
      return false
    } else if (kind === RECORD) {
      if (!samePrototype(a, b)) return false
      this.record(a as Fields, b as Fields)
    } else if (kind === ARRAY) {
      const [before, after] = [a as unknown[], b as unknown[]]
      if (!hasHoles(before) && !hasHoles(after)) this.sequence(alignSequences(before, after))
      else if (sameHoles(before, after)) this.record(a as Fields, b as Fields)
      // No patch makes or fills a hole.
      else return false
    } else {
      const removed = [...(a as Map<unknown, unknown>).entries()]
      const added = [...(b as Map<unknown, unknown>).entries()]
      const runs = narrowEntries([{ aStart: 0, bStart: 0, removed, added }])
      this.ordered(runs, removed.length, kind.kind === 'set')
    }
    return true
  }

  private collection(a: Collection, b: Collection): boolean {
    const protocol = protocolOf(a)!
    if (protocol.kind === 'sequence') {
      this.sequence(alignSequences(a, b))
      return true
    }
    const runs = narrowEntries(openLeaves(protocol, unsharedLeaves(a, b)) as Run<Entry>[])
    const isSet = protocol.kind === 'set'
    if (!protocol.sorted) {
      this.ordered(runs, a.size, isSet)
      return true
    }
    const { length } = this.patches
    try {
      this.sorted(runs, protocol.orderOf?.(a) ?? defaultCompare, isSet)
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

  // Runs ascend, so all that lies before the item in hand is already as in the new version.
  private sequence(runs: readonly Run[]) {
    const pairs = pairItems(runs)
    runs.forEach(({ bStart, removed, added }, run) => {
      let x = 0
      let y = 0
      const exchange = (xEnd: number, yEnd: number) => {
        for (; x < xEnd && y < yEnd; x++, y++) {
          if (Object.is(removed[x], added[y])) continue
          if (removed[x] instanceof Date) this.child(bStart + y, removed[x], added[y])
          else
            this.patches.push({ op: 'replace', path: [...this.path, bStart + y], value: added[y] })
        }
        for (; x < xEnd; x++) this.remove(bStart + y + xEnd - x - 1)
        for (; y < yEnd; y++) this.add(bStart + y, added[y])
      }
      for (const pair of pairs[run]!) {
        exchange(pair[0], pair[1])
        this.child(bStart + y, removed[x++], added[y++])
      }
      exchange(removed.length, added.length)
    })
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

/**
 * The patches that turn `a` into `b`; the inverse is `diff(b, a)`. It skips what the two share, so
 * k edits to a collection cost O(k log n). A changed plain object, array, Map or Set costs its size.
 */
export function diff(a: unknown, b: unknown): Patch[] {
  const comparison = new Comparison()
  const [before, after] = [undrafted(a), undrafted(b)]
  if (!Object.is(before, after)) comparison.values(before, after)
  return comparison.patches
}
