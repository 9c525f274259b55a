const WIDTH = 16

type Slots = readonly unknown[]

/**
 * A persistent table of items by growing integer id. An edit copies a few short arrays, and the
 * result holds no trace of a removed item. A collection would do, but would land in every bundle
 * that has undo.
 */
export interface Ledger<Item> {
  /** How many ids each slot of `slots` covers. */
  readonly span: number
  readonly slots: Slots | undefined
  /** Never set: it carries the type. */
  readonly item?: Item
}

export const EMPTY_LEDGER: Ledger<never> = { span: 1, slots: undefined }

function put(slots: Slots | undefined, span: number, id: number, item: unknown): Slots | undefined {
  const copy = slots ? slots.slice() : new Array<unknown>(WIDTH)
  const slot = Math.floor(id / span)
  copy[slot] = span > 1 ? put(copy[slot] as Slots | undefined, span / WIDTH, id % span, item) : item
  return item || copy.some(Boolean) ? copy : undefined
}

/** Sets the item with this id, or removes it when given `undefined`. */
export function withItem<Item extends object>(
  { span, slots }: Ledger<Item>,
  id: number,
  item: Item | undefined,
): Ledger<Item> {
  for (; id >= span * WIDTH; span *= WIDTH) slots &&= [slots]
  return { span, slots: put(slots, span, id, item) }
}

/** The items in the order of their ids. */
export function itemsOf<Item>({ span, slots }: Ledger<Item>): Item[] {
  const items: Item[] = []
  const collect = (node: unknown, covered: number) => {
    if (covered < 1) items.push(node as Item)
    else for (const child of node as Slots) if (child) collect(child, covered / WIDTH)
  }
  if (slots) collect(slots, span)
  return items
}
