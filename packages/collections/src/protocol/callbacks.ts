// Predicates and comparators get plain items, since drafting each would cost many times the search.
// One that reads the draft can then meet an item's draft, which is not `===` to the item it was given.

import { inDevelopment } from './development'
import { baseOf, type DraftAccess } from './draft-access'
import { isObject } from './plain'

export type Predicate<K> = (item: unknown, key: K, draft: never) => unknown

/** The draft of an item, unless the key holds another by now. `draft` makes one if there is none. */
function latest(access: DraftAccess, item: unknown, key: unknown, draft: boolean) {
  if (!isObject(item)) return item
  const child = draft ? access.child(key) : access.childSoFar(key)
  return baseOf(child) === item ? child : item
}

/** Wraps a predicate for a walk over `read()`, so that it never holds an item and its draft at once. */
export function predicateOn<K>(access: DraftAccess, test: Predicate<K>) {
  const { scope } = access
  const draft = access.draft as never
  const draftsAtStart = scope.drafts
  // One that takes the collection as its third parameter is going to read it.
  let readsDraft = test.length > 2

  return (item: unknown, key: K): unknown => {
    const { drafts, writes } = scope
    const given =
      readsDraft || drafts !== draftsAtStart ? latest(access, item, key, readsDraft) : item
    const answer = test(given, key, draft)
    if (scope.drafts === drafts || given !== item) return answer
    const drafted = latest(access, item, key, false)
    if (Object.is(drafted, item)) return answer

    // It has just drafted this very item, so it is asked again, unless that would repeat a write.
    readsDraft = true
    if (scope.writes === writes) {
      const second = test(drafted, key, draft)
      // If the plain item now gets another answer too, side effects are the cause.
      if (!second === !answer || !test(item, key, draft) === !answer) return second
    }
    inDevelopment((warn) =>
      warn(
        'A predicate has side effects and reads the list that it tests, so it may have been asked twice, or === may have missed its item. Give it a third parameter, and it gets drafts from the start.',
      ),
    )
    return answer
  }
}

/** Runs a sort of `read()`, and again over drafts if its comparator has drafted one of the items. */
export function sortOn<T>(access: DraftAccess<Iterable<unknown>>, sort: () => T): T {
  const items = [...access.read()]
  const { drafts } = access.scope
  const sorted = sort()
  if (access.scope.drafts === drafts) return sorted
  if ([...access.read()].every((item, index) => Object.is(item, items[index]))) return sorted
  items.forEach((_, index) => access.child(index))
  return sort()
}
