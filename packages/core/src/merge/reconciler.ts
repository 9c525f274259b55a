import {
  checkDescent,
  isObject,
  isOpaque,
  protocolOf,
  withinStack,
  type Collection,
} from '@varve/collections/protocol'
import {
  editsInPlace,
  narrowEntries,
  narrowItems,
  openLeaves,
  sameType,
  unsharedLeaves,
  type Entry,
  type Run,
} from '../align/runs'
import { createLike, itemsOf } from '../value/containers'
import { contentsOf } from '../value/contents'
import { copyFields, putField } from '../value/fields'
import { hasHoles } from '../value/holes'
import { ARRAY, isLiteral, kindOf, RECORD, type Fields } from '../value/kind'
import { samePrototype } from '../value/layout'
import { readKeyIfOrderable } from '../value/path'
import { applyRuns } from './apply-runs'
import { entriesFor } from './fresh-entries'
import { pairSame, type Identity } from './identity'
import { match } from './match'

type Items = readonly unknown[]

/** Stands in for the old version of a new row: a sibling, from which only the types are taken. */
class Model {
  constructor(readonly value: unknown) {}
}

const modelOf = (container: unknown) =>
  new Model(contentsOf(container)!.entries().next().value?.[1])

/** Most fresh rows are their old ones over again. This tells, for flat ones, without listing keys. */
function areTwins(old: Fields, fresh: Fields): boolean {
  if (!isLiteral(old) || !isLiteral(fresh) || isOpaque(old) || isOpaque(fresh)) return false
  let count = 0
  for (const key in fresh) {
    const value = fresh[key]
    // `old` may give these two with no such field of its own.
    if (value === undefined || typeof value === 'function') return false
    if (!Object.is(value, old[key])) return false
    count++
  }
  for (const key in old) {
    if (!(key in fresh)) return false
    count--
  }
  return (
    !count &&
    !Object.getOwnPropertySymbols(old).length &&
    !Object.getOwnPropertySymbols(fresh).length
  )
}

/** One walk over fresh data, which puts the old objects in wherever they are equal. */
export class Reconciler {
  private depth = 0
  private readonly ancestors: unknown[] = []

  /**
   * `converts` says whether a container takes the type of the old one, and `mindsKeyOrder` whether
   * records differ by the order of their keys.
   */
  constructor(
    private readonly identity: Identity,
    private readonly converts: boolean,
    private readonly mindsKeyOrder = false,
  ) {}

  value(old: unknown, fresh: unknown): unknown {
    return withinStack(() => this.part(old, fresh))
  }

  private part(old: unknown, fresh: unknown): unknown {
    if (old === fresh || !isObject(old) || !isObject(fresh)) return fresh
    if (!this.mindsKeyOrder && areTwins(old as Fields, fresh as Fields)) return old
    const isModel = old instanceof Model
    if (isModel) old = (old as Model).value
    if (!isObject(old) || (isModel && !this.converts)) return fresh
    checkDescent(this.ancestors, ++this.depth, old, fresh)
    const kind = kindOf(old)
    const result =
      kind && kind !== RECORD
        ? this.container(old, fresh, isModel)
        : kind && kindOf(fresh) === RECORD
          ? this.record(old as Fields, fresh as Fields, isModel)
          : !isModel && this.identity.equal(old, fresh)
            ? old
            : fresh
    this.depth--
    return result
  }

  private record(old: Fields, fresh: Fields, isModel: boolean): unknown {
    const areLiterals = isLiteral(old) && isLiteral(fresh)
    const keysOf = (record: Fields) => {
      const symbols = Object.getOwnPropertySymbols(record)
      return areLiterals && !symbols.length ? Object.keys(record) : Reflect.ownKeys(record)
    }
    const keys = keysOf(fresh)
    let isEqual = !isModel && (areLiterals || samePrototype(old, fresh))
    let copy: Fields | undefined
    for (const key of keys) {
      let value = fresh[key]
      const before = old[key]
      if (isObject(value) && isObject(before) && Object.hasOwn(old, key)) {
        const shared = this.part(isModel ? new Model(before) : before, value)
        if (shared !== value) putField((copy ??= copyFields(fresh)), key, (value = shared))
      }
      isEqual &&= Object.is(value, before) && (value !== undefined || Object.hasOwn(old, key))
    }
    if (isEqual && this.mindsKeyOrder) isEqual = keysOf(old).every((key, at) => key === keys[at])
    return isEqual && keysOf(old).length === keys.length ? old : (copy ?? fresh)
  }

  private container(old: object, fresh: object, isModel: boolean): unknown {
    const [mine, theirs] = [contentsOf(old)!, contentsOf(fresh)]
    const protocol = protocolOf(old)
    const isSameType = protocol ? sameType(old, fresh) : kindOf(old) === kindOf(fresh)
    const isRows =
      theirs && (mine.kind === 'map' || theirs.kind === 'sequence' || theirs.kind === 'set')
    if (!isRows || (!isSameType && !this.converts)) return fresh
    if ([old, fresh].some((side) => kindOf(side) === ARRAY && hasHoles(side as Items))) {
      if (isSameType && (old as Items).length === (fresh as Items).length) {
        return isModel ? fresh : this.record(old as Fields, fresh as Fields, false)
      }
      if (kindOf(old) === ARRAY) return fresh
    }

    const isSequence = mine.kind === 'sequence'
    const freshItems = () =>
      mine.kind === 'map'
        ? entriesFor(this.identity, old, fresh)
        : theirs.kind === 'sequence'
          ? itemsOf(fresh)
          : [...(fresh as Collection)]
    const build = (items: Items): unknown =>
      protocol
        ? createLike(old, items)
        : isSequence
          ? items
          : new (old.constructor as new (items: Items) => unknown)(items)
    const model = modelOf(old)
    if (isModel) {
      if (isSameType && kindOf(old) !== ARRAY) return fresh
      return build(
        freshItems().map((item) =>
          mine.kind === 'map'
            ? [(item as Entry)[0], this.part(model, (item as Entry)[1])]
            : this.part(model, item),
        ),
      )
    }

    // Only the leaves that two collections do not share are looked at.
    const other = isSameType || !protocol?.sorted ? fresh : build(freshItems())
    const entriesOf = (items: Items) => (mine.kind === 'set' ? items.map((m) => [m, m]) : items)
    const runs: Run[] = sameType(old, other)
      ? openLeaves(protocol!, unsharedLeaves(old as Collection, other as Collection))
      : [
          {
            aStart: 0,
            bStart: 0,
            removed: isSequence ? itemsOf(old) : [...mine.entries()],
            added: entriesOf(freshItems()),
          },
        ]
    const flat = (side: 'removed' | 'added') =>
      runs.length === 1 ? runs[0]![side] : runs.flatMap((run) => run[side])
    const shared = isSequence
      ? this.rows(flat('removed'), flat('added'), model)
      : this.entries(old, flat('removed') as Entry[], flat('added') as Entry[], model)
    if (kindOf(old) === ARRAY) {
      const same = (items: Items) =>
        items.length === shared.length && shared.every((item, at) => Object.is(item, items[at]))
      return same(old as Items) ? old : isSameType && same(fresh as Items) ? fresh : shared
    }
    let taken = 0
    const rebuilt = runs.map((run) => ({
      ...run,
      added: shared.slice(taken, (taken += run.added.length)),
    }))
    return applyRuns(
      old,
      isSequence
        ? (editsInPlace(rebuilt) ?? narrowItems(rebuilt))
        : narrowEntries(rebuilt as Run<Entry>[]),
    )
  }

  /** Each fresh row, made of the parts of the old row that it is a version of. */
  private rows(old: Items, fresh: Items, model: Model): Items {
    const { identity } = this
    const rows = fresh.slice()
    let byId: Map<unknown, unknown> | undefined
    let hasStrays = false
    for (let index = 0; index < fresh.length; index++) {
      const row = fresh[index]
      let before = old[index]
      if (!isObject(row) || row === before) continue
      const id = identity.idOf(row)
      if (id !== undefined && id !== identity.idOf(before)) {
        if (!byId) {
          byId = new Map()
          for (const item of old) byId.set(identity.idOf(item), item)
        }
        before = byId.get(id)
      }
      rows[index] = this.part(before ?? model, row)
      hasStrays ||= id === undefined && rows[index] !== before
    }
    if (!hasStrays || (old.length === 1 && fresh.length === 1)) return rows
    // A row with no id that is not as the old one in its place may be an old one from elsewhere.
    for (const { index, partner } of match(identity, 'sequence', old, rows).now) {
      if (partner && partner.index !== index) rows[index] = this.part(partner.value, fresh[index])
    }
    return rows
  }

  private entries(container: object, old: Entry[], fresh: Entry[], model: Model): Items {
    const isSet = contentsOf(container)!.kind === 'set'
    // A key that is an object comes back from a server or a storage as a copy.
    // One that both sides have is not for a copy to take, or two entries would become one.
    const copied = (entries: Entry[], others: Entry[]) => {
      const withObjectKeys = entries.filter(([key]) => isObject(key))
      const shared = new Set(withObjectKeys.length ? others.map(([key]) => key) : [])
      return withObjectKeys.filter(([key]) => !shared.has(key))
    }
    const identity = isSet ? this.identity : { ...this.identity, idOf: () => undefined }
    const pairs = pairSame(identity, copied(fresh, old), copied(old, fresh), ([key]) => key)
    const originals = new Map(pairs)
    return fresh.map((entry) => {
      const original = originals.get(entry)
      const key = original ? this.part(original[0], entry[0]) : entry[0]
      if (isSet) return [key, key]
      const before = original ? original[1] : readKeyIfOrderable(container, key)
      return [key, this.part(before ?? model, entry[1])]
    })
  }
}
