import type { DraftAccess } from './draft-access'
import type { Collection } from './protocol'

/** What these rules call. Varve's maps and the native Map both have it. */
export interface Keyed extends Collection {
  has(key: unknown): boolean
  keys(): Iterable<unknown>
  set(key: unknown, value: unknown): unknown
  delete(key: unknown): unknown
}

type Access = DraftAccess<Keyed>

/** Yields each of `keys` that is still there, with the draft of its value. */
export function* draftEntries(
  access: Access,
  keys = access.peek().keys(),
): Generator<[unknown, unknown], undefined> {
  for (const key of keys) if (access.peek().has(key)) yield [key, access.child(key)]
}

/** Draft methods for a map whose entries come from `entries`. Sets can use `has` and `delete`. */
export const keyedDraftMethods = (entries: (access: Access) => Iterable<[unknown, unknown]>) => ({
  [Symbol.iterator]: entries,
  entries,
  *values(access: Access) {
    for (const [, value] of entries(access)) yield value
  },
  forEach(
    access: Access,
    visit: (value: unknown, key: unknown, map: unknown) => void,
    self?: unknown,
  ) {
    for (const [key, value] of entries(access)) visit.call(self, value, key, access.draft)
  },
  has: (access: Access, key: unknown) => access.peek().has(access.keyFor(key)),
  get: (access: Access, key: unknown) => access.child(access.keyFor(key)),
  set(access: Access, key: unknown, value: unknown) {
    key = access.keyFor(key)
    return access.writeAt(key, [key, value]).set(key, value)
  },
  delete(access: Access, key: unknown) {
    key = access.keyFor(key)
    return access.writeAt(key).delete(key)
  },
})
