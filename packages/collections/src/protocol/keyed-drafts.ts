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

export const SET_ALGEBRA =
  'union intersection difference symmetricDifference isSubsetOf isSupersetOf isDisjointFrom'

/** What an iterator yields for a key. */
type Show = (access: Access, key: unknown) => unknown

const showKey: Show = (_, key) => key
const showValue: Show = (access, key) => access.child(key)
export const showEntry: Show = (access, key) => [key, access.child(key)]

/** Iterates those of `keys` that are still there when their turn comes. */
export function iterateKeys(access: Access, show: Show, keys = access.peek().keys()) {
  const { writes } = access.scope
  function* walk() {
    for (const key of keys) {
      const contents = access.peek()
      if (access.scope.writes === writes || contents.has(key)) yield show(access, key)
    }
  }
  // `break` and destructuring close a generator, but leave a native iterator open.
  return Object.defineProperty(walk(), 'return', { value: undefined })
}

/** Draft methods for a map, given the way to iterate it. Sets can use `has` and `delete`. */
export const keyedDraftMethods = (iterate: (access: Access, show: Show) => Iterable<unknown>) => ({
  [Symbol.iterator]: (access: Access) => iterate(access, showEntry),
  entries: (access: Access) => iterate(access, showEntry),
  keys: (access: Access) => iterate(access, showKey),
  values: (access: Access) => iterate(access, showValue),
  forEach(
    { draft }: Access,
    visit: (value: unknown, key: unknown, map: unknown) => void,
    self?: unknown,
  ) {
    for (const [key, value] of (draft as Map<unknown, unknown>).entries()) {
      visit.call(self, value, key, draft)
    }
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
