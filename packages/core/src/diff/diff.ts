import {
  checkDepth,
  deepEqual,
  defaultCompare,
  isObject,
  isOpaque,
  isPlainObject,
  isRecord,
  protocolOf,
  type Collection,
  type Compare,
  type Protocol,
} from '@varve/collections/protocol'
import { alignSequences, narrowEntries, unsharedRuns, type Entry, type Run } from './align'
import { hasHoles, undrafted } from './inputs'
import { pairItems } from './pair'
import type { Patch } from './patch'

type Fields = Record<PropertyKey, unknown>

const sameType = (a: Collection, b: Collection, protocol: Protocol, other: Protocol | undefined) =>
  protocol.name === other?.name &&
  protocol.orderOf?.(a) === other.orderOf?.(b) &&
  protocol.settingOf?.(a) === other.settingOf?.(b)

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
    if (isObject(a) && isObject(b) && !isOpaque(a) && !isOpaque(b) && this.inside(a, b)) return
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
    const protocol = protocolOf(a)
    if (protocol) {
      const [before, after] = [a as Collection, b as Collection]
      if (!sameType(before, after, protocol, protocolOf(b))) return false
      if (protocol.kind === 'sequence') this.sequence(alignSequences(before, after))
      else {
        const runs = narrowEntries(unsharedRuns(protocol, before, after) as Run<Entry>[])
        if (protocol.sorted) this.sorted(runs, protocol.orderOf?.(before) ?? defaultCompare)
        else this.ordered(runs, before.size)
      }
    } else if (Array.isArray(a) && Array.isArray(b)) {
      if (!hasHoles(a) && !hasHoles(b)) this.sequence(alignSequences(a, b))
      else if (sameHoles(a, b)) this.record(a as object as Fields, b as object as Fields)
      // No patch makes or fills a hole.
      else return false
    } else if ((a instanceof Map && b instanceof Map) || (a instanceof Set && b instanceof Set)) {
      if (!samePrototype(a, b)) return false
      const whole = { aStart: 0, bStart: 0, removed: [...a.entries()], added: [...b.entries()] }
      this.ordered(narrowEntries([whole]), a.size)
    } else if (isRecord(a) && samePrototype(a, b) && isRecord(b)) this.record(a, b)
    else return a instanceof Date && deepEqual(a, b)
    return true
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

  // Removals come first, since a key that moves has to be gone before it is added again.
  private ordered(runs: readonly Run<Entry>[], size: number) {
    const additions: Run<Entry>[] = []
    for (const run of runs) {
      const [before, after] = [run.removed[0], run.added[0]]
      if (before && after && Object.is(before[0], after[0])) {
        this.child(after[0], before[1], after[1])
      } else {
        for (const [key] of run.removed) this.remove(key)
        size -= run.removed.length
        additions.push(run)
      }
    }
    for (const { bStart, added } of additions) {
      added.forEach(([key, value], offset) =>
        this.add(key, value, bStart + offset < size++ ? bStart + offset : undefined),
      )
    }
  }

  // Keys such as dates and tuples can be equal without being the same object.
  private sorted(runs: readonly Run<Entry>[], compare: Compare) {
    const removed = runs.flatMap((run) => run.removed)
    let x = 0
    for (const { added } of runs) {
      for (const [key, value] of added) {
        while (x < removed.length && compare(removed[x]![0], key) < 0) this.remove(removed[x++]![0])
        const old = x < removed.length && compare(removed[x]![0], key) === 0 && removed[x++]!
        if (old && deepEqual(old[0], key)) this.child(key, old[1], value)
        else {
          if (old) this.remove(old[0])
          this.add(key, value)
        }
      }
    }
    while (x < removed.length) this.remove(removed[x++]![0])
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
