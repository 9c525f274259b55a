import {
  checkDescent,
  withinStack,
  isObject,
  isOpaque,
  protocolOf,
  refuse,
  type Atom,
  type Collection,
  type Shape,
} from '@varve/collections/protocol'
import {
  isValueChange,
  narrowEntries,
  narrowItems,
  openLeaves,
  sameType,
  unsharedLeaves,
  type Entry,
  type Run,
} from '../align/runs'
import { undrafted } from '../draft/undrafted'
import type { RowOptions } from '../store/row-id'
import { createLike, itemsOf, openForShifts } from '../value/containers'
import { contentsOf } from '../value/contents'
import { copyFields, putField } from '../value/fields'
import { hasHoles } from '../value/holes'
import { ARRAY, isLiteral, kindOf, RECORD, type Fields } from '../value/kind'
import { samePrototype } from '../value/layout'
import { readKeyIfOrderable } from '../value/path'
import { show } from '../value/show'
import type { Snapshot } from '../value/types'
import { identityFor, pairSame, type Identity } from './identity'
import { match } from './match'

/**
 * A `T` as a server sends it: with arrays or objects, or else collections, where `T` has collections.
 * Rows must come with their own types, since an empty list has no row to take those from.
 */
export type Fresh<T> = unknown extends T
  ? T
  : T extends Atom
    ? T
    : T extends { readonly '~shape': infer S extends Shape }
      ? FreshRows<S['value'], S['kind']>
      : T extends ReadonlyMap<unknown, infer Row>
        ? FreshRows<Row, 'map'>
        : T extends ReadonlySet<infer Row> | readonly (infer Row)[]
          ? FreshRows<Row, 'sequence'>
          : { readonly [Key in keyof T]: Fresh<T[Key]> }

type FreshRows<Row, Kind> =
  | Iterable<Snapshot<Row>>
  | (Kind extends 'map'
      ? Iterable<readonly [unknown, Snapshot<Row>]> | { readonly [key: string]: Snapshot<Row> }
      : never)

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
        ? this.entriesFor(old, fresh)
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

  /** The entries for a map like `old`: from a map, an object, a list of pairs, or rows with ids. */
  private entriesFor(old: object, fresh: object): Entry[] {
    const { kind, entries } = contentsOf(fresh)!
    if (kind === 'map') return [...entries()]
    // JSON has only text for keys, and a server may send as a number what is kept as text.
    const keyType = typeof contentsOf(old)!.entries().next().value?.[0]
    const spelled = (key: unknown) =>
      keyType === 'number' && String(Number(key)) === key
        ? Number(key)
        : keyType === 'string' && typeof key === 'number'
          ? String(key)
          : key
    if (kind === 'record') return Array.from(entries(), ([key, row]) => [spelled(key), row])
    const [oldKey, oldRow] = contentsOf(old)!.entries().next().value ?? []
    const oldId = this.identity.idOf(oldRow)
    const seen = new Set<unknown>()
    return Array.from(fresh as Collection, (row, index): Entry => {
      const id = this.identity.idOf(row)
      if (id === undefined && !(Array.isArray(row) && row.length === 2)) {
        refuse(
          `reconcile: row ${index} has no id to be its key in a map. Set rowId, or pass a map.`,
        )
      }
      if (id !== undefined && oldId !== undefined && spelled(oldId) !== oldKey) {
        refuse(
          `reconcile: the map has the row ${show(oldId)} under the key ${show(oldKey)}, so ids are not its keys. Set rowId, or pass a map.`,
        )
      }
      const entry: Entry = id === undefined ? (row as Entry) : [spelled(id), row]
      if (seen.size === seen.add(entry[0]).size) {
        refuse(
          `reconcile: row ${index} repeats the id ${show(entry[0])}, which a map holds only once.`,
        )
      }
      return entry
    })
  }
}

/** A run for each changed item, if few are and none has shifted. Then nothing needs aligning. */
function editsInPlace(runs: readonly Run[]): Run[] | undefined {
  const edits: Run[] = []
  for (const { aStart, bStart, removed, added } of runs) {
    if (aStart !== bStart || removed.length !== added.length) return undefined
    const most = edits.length + added.length / 32
    for (let at = 0; at < added.length; at++) {
      if (Object.is(removed[at], added[at])) continue
      const place = { aStart: aStart + at, bStart: bStart + at }
      if (edits.push({ ...place, removed: [removed[at]], added: [added[at]] }) > most)
        return undefined
    }
  }
  return edits
}

/** Edits `old`, so that the result shares its nodes. Removals come first, since a key may move. */
function applyRuns(old: object, runs: Run[]): unknown {
  if (!runs.length) return old
  const shifts = runs.reduce(
    (sum, { removed, added }) => sum + Math.abs(removed.length - added.length),
    0,
  )
  const copy = openForShifts(old, shifts)
  if (copy.kind === 'sequence') {
    for (const { bStart, removed, added } of runs) {
      for (let extra = removed.length; extra > added.length; extra--)
        copy.remove(bStart + extra - 1)
      added.forEach((item, offset) =>
        offset < removed.length
          ? copy.set(bStart + offset, item)
          : copy.insert(bStart + offset, item),
      )
    }
    return copy.finish()
  }
  const reshapes = (runs as Run<Entry>[]).filter(
    (run) => !isValueChange(run) || void copy.set(...run.added[0]!),
  )
  for (const { removed } of reshapes) for (const [key] of removed) copy.remove(key)
  for (const { bStart, added } of reshapes) {
    added.forEach(([key, value], offset) =>
      copy.insert(key, value, bStart + offset < copy.size() ? bStart + offset : undefined),
    )
  }
  return copy.finish()
}

/** Refuses what is surely not the data yet, and would replace all of it. */
export function checkFresh(name: string, old: unknown, fresh: unknown) {
  const { then, json } = Object(fresh) as Fields
  const fault =
    typeof then === 'function'
      ? 'a promise. Await it first'
      : typeof json === 'function'
        ? 'a response. Pass what its json() gives'
        : fresh === undefined &&
          contentsOf(old) &&
          'undefined. For no data, pass null or an empty list'
  if (fault) refuse(`${name}: the fresh data is ${fault}.`)
}

/**
 * Gives a value that equals `fresh` and shares every unchanged part with `old`, wherever a row has
 * moved to. Containers keep the types of the old ones: an array becomes a vector, or a map by `rowId`.
 * Costs the parts that the two do not share already.
 *
 * @example
 * store.at('rows').set(reconcile(store.get().rows, await fetchRows()), { origin: 'external' })
 */
export function reconcile<T>(old: T, fresh: Fresh<T>, options?: RowOptions): T
export function reconcile<T>(old: T | null | undefined, fresh: T, options?: RowOptions): T
export function reconcile(old: unknown, fresh: unknown, options?: RowOptions): unknown {
  checkFresh('reconcile', undrafted(old), fresh)
  return new Reconciler(identityFor('reconcile', options), true).value(
    undrafted(old),
    undrafted(fresh),
  )
}
