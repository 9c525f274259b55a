import { protocolOf, type Collection } from './protocol'

/** The method that Node's `console.log` looks for, and so do chai and Vitest. */
export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom')

type Inspect = (value: unknown, options: object) => string

/** Node passes its `inspect` last. Chai 4 and Vitest 3 have theirs in the options. */
export type InspectArguments = [
  depth: number | null,
  options?: { maxArrayLength?: number | null; inspect?: Inspect },
  inspect?: Inspect,
]

export function firstItems(collection: Collection, count: number): unknown[] {
  const items: unknown[] = []
  for (const item of collection) if (items.push(item) >= count) break
  return items
}

/** Prints like `ImmutableVector(2) [ 1, 2 ]`, reading only the items that are shown. */
export function showCollection(
  collection: Collection,
  ...[depth, options, inspect = options?.inspect]: InspectArguments
): string | unknown[] {
  // Node looks at one more than it shows, to align numbers.
  const shown = firstItems(collection, (options?.maxArrayLength ?? Infinity) + 1)
  // The length makes Node count the items that it leaves out.
  shown.length = collection.size
  if (!inspect) return shown
  return `${protocolOf(collection)?.name}(${collection.size}) ${inspect(shown, { ...options, depth })}`
}
