import { checkCallback } from '../protocol/checks'
import type { DraftAccess, DraftMethod, DraftRules } from '../protocol/draft-access'
import { draftEntries, keyedDraftMethods } from '../protocol/keyed-drafts'
import { protocolOf } from '../protocol/protocol'
import type { Members } from './algebra'
import type { AnyKeyed } from './collection'
import { readPairs } from './input'
import { mapped, type AnyMap } from './map'
import type { AnySet } from './set'

export type MapAccess = DraftAccess<AnyMap>
export type SetAccess = DraftAccess<AnySet>
type Visit = (value: unknown, key: unknown, collection?: unknown) => unknown
type Methods = Record<string | symbol, DraftMethod<never>>

/** A draft of a part of the map, whose values are the same drafts as the map's. */
export const draftPart = (access: MapAccess, part: AnyMap) =>
  access.derive(part, (key) => access.child(key), [], true)

function forEach(access: DraftAccess<AnyKeyed>, visit: Visit, thisArg?: unknown) {
  checkCallback(visit)
  for (const [key, value] of access.draft.entries()) visit.call(thisArg, value, key, access.draft)
}

const rank = (access: DraftAccess<AnyKeyed>, key: unknown) => access.peek().rank(access.keyFor(key))

function merge(access: MapAccess, ...others: Iterable<unknown>[]) {
  const method = `${protocolOf(access.base)?.name}.merge`
  const pairs = others.flatMap((other) => {
    const [keys, values] = readPairs(method, other)
    return keys.map((key, index) => [access.keyFor(key), values[index]] as const)
  })
  const incoming = access.base.snapshot().clear().merge(pairs)
  return access.derive(access.read().merge(pairs), (key) =>
    incoming.has(key) ? undefined : access.child(key),
  )
}

/** How a map's draft behaves, with the methods that only one class has. */
export const mapDrafts = (own?: object) =>
  ({
    edits: 'retain clear',
    inherited: 'update first last toArray toJSON',
    methods: {
      ...keyedDraftMethods(draftEntries),
      keys: (access: MapAccess) => access.peek().keys(),
      rank,
      select(access: MapAccess, index: number) {
        const entry = access.peek().select(index)
        return entry && [entry[0], access.child(entry[0])]
      },
      forEach,
      merge,
      filter: (access: MapAccess, test: Visit) => draftPart(access, access.read().filter(test)),
      map(access: MapAccess, transform: Visit) {
        checkCallback(transform)
        return mapped(access.peek(), (_: unknown, key: unknown) =>
          transform(access.child(key), key),
        )
      },
      ...own,
    } as Methods,
  }) as DraftRules<AnyKeyed>

const ALGEBRA =
  'union intersection difference symmetricDifference isSubsetOf isSupersetOf isDisjointFrom'

/** How a set's draft behaves, with the methods that only one class has. */
export function setDrafts(own?: object) {
  const { has, delete: remove } = keyedDraftMethods(draftEntries)
  const methods: Record<string, unknown> = {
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
  for (const name of ALGEBRA.split(' ') as 'union'[]) {
    methods[name] = (access: SetAccess, other: Members<unknown>) => {
      if (Array.isArray(other)) other = other.map((member) => access.keyFor(member))
      return access.read()[name](other)
    }
  }
  return { edits: 'retain clear truncate', methods } as DraftRules<AnyKeyed>
}
