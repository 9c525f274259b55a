import { protocolOf, type Collection } from './protocol'

/** The method that Node's `console.log` looks for. */
export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom')

export type InspectArguments = [
  depth: number | null,
  options: { maxArrayLength?: number | null },
  inspect: (value: unknown, options: object) => string,
]

/** Prints like `ImmutableVector(2) [ 1, 2 ]`, reading only the items that are shown. */
export function showCollection(
  collection: Collection,
  ...[depth, options, inspect]: InspectArguments
): string {
  const shown: unknown[] = []
  for (const item of collection) {
    if (shown.push(item) > (options.maxArrayLength ?? Infinity)) break
  }
  // The length makes Node count the items that it leaves out.
  shown.length = collection.size
  return `${protocolOf(collection)?.name}(${collection.size}) ${inspect(shown, { ...options, depth })}`
}
