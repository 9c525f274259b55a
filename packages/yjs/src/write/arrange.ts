import { ordersBetween } from '../layout/order'
import { positionIn, type Body, type TreeSlot } from '../mirror/tree'

/** Inserts at one spot lengthen the keys there. Past this, the neighbours get new keys too. */
const MAX_LENGTH = 40
/** New keys for neighbours are this short, so that many inserts fit before the next time. */
const SPACED_LENGTH = 20

type Coming = readonly (readonly [slot: TreeSlot, index: number])[]

function shownWithout({ shown }: Body, leaving: readonly TreeSlot[]) {
  const list = shown.clone()
  for (const { sortKey } of leaving) list.delete(sortKey!)
  return list
}

/** Whether all the slots that come were removed here, and their old keys give these indexes. */
export function areBack(body: Body, leaving: readonly TreeSlot[], coming: Coming): boolean {
  if (!coming.every(([slot]) => slot.removed && slot.lastSeat?.body === body)) return false
  const list = shownWithout(body, leaving)
  for (const [slot] of coming) list.set(slot.lastSeat!.sortKey, slot)
  return coming.every(([slot, index]) => list.rank(slot.lastSeat!.sortKey).index === index)
}

/**
 * Order keys for the slots that come to these ascending indexes of a body, once those in `leaving`
 * are out. Where keys would be too long or are tied, the result has some of their neighbours too.
 */
export function arrange(
  body: Body,
  leaving: readonly TreeSlot[],
  coming: Coming,
): Map<TreeSlot, string> {
  const orders = new Map<TreeSlot, string>()
  const list = shownWithout(body, leaving)
  const positionAt = (index: number) =>
    index >= 0 && index < list.size ? positionIn(list.select(index)![0]) : null

  for (let next = 0; next < coming.length;) {
    const start = coming[next]![1]
    let slots: TreeSlot[] = []
    while (coming[next]?.[1] === start + slots.length) slots.push(coming[next++]![0])

    let [from, to, reach] = [start, start, 0]
    let keys
    // With the whole list in reach there are no bounds, and the keys are short.
    while (
      !(keys = ordersBetween(
        positionAt(from - 1),
        positionAt(to),
        slots.length + to - from,
        reach ? SPACED_LENGTH : MAX_LENGTH,
      ))
    ) {
      reach = reach * 2 || 1
      ;[from, to] = [Math.max(start - reach, 0), Math.min(start + reach, list.size)]
    }
    const neighbours = Array.from({ length: to - from }, (_, offset) => list.select(from + offset)!)
    for (const [sortKey] of neighbours) list.delete(sortKey)
    const around = neighbours.map(([, slot]) => slot)
    slots = around.slice(0, start - from).concat(slots, around.slice(start - from))
    for (const [index, slot] of slots.entries()) {
      orders.set(slot, keys[index]!)
      if (next < coming.length) list.set(body.sortKeyFor(slot, keys[index]!), slot)
    }
  }
  return orders
}
