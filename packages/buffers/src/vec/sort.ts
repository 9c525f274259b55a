import { checkedOrder, type Compare } from '@varve/collections/protocol'

/** Sorts an array in place, keeping the order of equal items. */
export const sortStably = <T>(items: T[], compare: Compare<T> | undefined): T[] =>
  items.sort(checkedOrder(compare))

/** Sorts an array in place. Equal items may change places. */
export function sortUnstably<T>(items: T[], compare: Compare<T> | undefined): T[] {
  const isNumber = (item: T) => typeof item === 'number' && !Number.isNaN(item)
  if (compare !== undefined || !items.every(isNumber)) return sortStably(items, compare)
  // A typed array sorts without calling a comparator. It puts -0 before 0, which is not stable.
  const sorted = new Float64Array(items as number[]).sort()
  for (let index = 0; index < items.length; index++) items[index] = sorted[index] as T
  return items
}
