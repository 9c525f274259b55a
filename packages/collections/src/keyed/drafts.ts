import { checkCallback, isIterable } from '../protocol/checks'
import {
  accessOf,
  type DraftAccess,
  type DraftMethod,
  type DraftRules,
} from '../protocol/draft-access'
import { iterateKeys, keyedDraftMethods, SET_ALGEBRA } from '../protocol/keyed-drafts'
import { isObject } from '../protocol/plain'
import { protocolOf } from '../protocol/protocol'
import { onDraft } from '../protocol/sequence-drafts'
import { isSetLike, type Members } from './algebra'
import type { AnyKeyed } from './collection'
import { readPairs } from './input'
import { deriveMap } from './link'
import { mapped, type AnyMap } from './map'
import type { AnySet } from './set'

export type MapAccess = DraftAccess<AnyMap>
export type SetAccess = DraftAccess<AnySet>
type Visit = (value: unknown, key: unknown, collection?: unknown) => unknown
type Methods = Record<string | symbol, DraftMethod<never>>

function forEach(access: DraftAccess<AnyKeyed>, visit: Visit, thisArg?: unknown) {
  checkCallback(visit)
  for (const [key, value] of access.draft.entries()) visit.call(thisArg, value, key, access.draft)
}

const rank = (access: DraftAccess<AnyKeyed>, key: unknown) => access.peek().rank(access.keyFor(key))

function merge(access: MapAccess, others: Iterable<unknown>[]) {
  const method = `${protocolOf(access.base)?.name}.merge`
  const pairs = others.flatMap((other) => {
    const [keys, values] = readPairs(method, other)
    return keys.map((key, index) => [access.keyFor(key), values[index]] as const)
  })
  // Only an object can have a draft.
  const stored = pairs.flatMap(([key, value]) => (isObject(value) ? [key] : []))
  return deriveMap(access, (contents) => contents.merge(pairs), stored)
}

// The predicate runs before the edit, so that the drafts that it makes leave with their keys.
function retain(access: MapAccess, test: Visit) {
  const passes = onDraft(access, test)
  const failed = new Set<unknown>()
  access.read().forEach((value, key) => passes(value, key) || failed.add(key))
  return access.write().retain((_, key) => !failed.has(key))
}

/** How a map's draft behaves, with the methods that only one class has. */
export const mapDrafts = (own?: object) =>
  ({
    edits: 'clear',
    inherited: 'update first last toArray toJSON',
    variadic: { merge } as DraftRules<never>['variadic'],
    methods: {
      ...keyedDraftMethods(iterateKeys),
      rank,
      select(access: MapAccess, index: number) {
        const entry = access.peek().select(index)
        return entry && [entry[0], access.child(entry[0])]
      },
      forEach,
      retain,
      filter: (access: MapAccess, test: Visit) =>
        deriveMap(access, (contents) => contents.filter(onDraft(access, test))),
      map(access: MapAccess, transform: Visit) {
        checkCallback(transform)
        const mapValue: Visit = (_, key) => transform(access.child(key), key)
        return mapped(access.peek(), mapValue)
      },
      ...own,
    } as Methods,
  }) as DraftRules<AnyKeyed>

/** The other side of a set operation, with each draft in it replaced by the member that it stands for. */
export function withOwnMembers(access: SetAccess, other: Members<unknown>): Members<unknown> {
  const setLike = isSetLike(other) && other
  if (!setLike && !isIterable(other)) return other
  const keys = setLike ? { [Symbol.iterator]: () => setLike.keys() } : (other as Iterable<unknown>)
  // Reading a larger set whole would cost more than the operation, so its first member decides.
  if (setLike && setLike.size > access.peek().size) {
    const [first] = setLike.size < Infinity ? keys : []
    if (!(protocolOf(other) ? accessOf(first) : isObject(first))) return other
  }
  const given = [...keys]
  const members = given.map((member) => access.keyFor(member))
  return setLike && members.every((member, at) => member === given[at]) ? other : members
}

/** How a set's draft behaves, with the methods that only one class has. */
export function setDrafts(own?: object) {
  const { has, delete: remove, keys } = keyedDraftMethods(iterateKeys)
  const methods: Record<string | symbol, unknown> = {
    [Symbol.iterator]: keys,
    keys,
    values: keys,
    entries: (access: never) => iterateKeys(access, (_, member) => [member, member]),
    has,
    delete: remove,
    rank,
    forEach,
    add(access: SetAccess, member: unknown) {
      member = access.keyFor(member)
      return access.writeAt(member, [member]).add(member)
    },
    ...own,
  }
  for (const name of SET_ALGEBRA.split(' ') as 'union'[]) {
    methods[name] = (access: SetAccess, other: Members<unknown>) =>
      access.read()[name](withOwnMembers(access, other))
  }
  return { edits: 'retain clear truncate', methods } as DraftRules<AnyKeyed>
}
