// At the size of a node, these loops beat `splice` and `toSpliced`, and a copy has no spare room.

/** A copy of `items` with `item` put in before index `at`. */
export function inserted(items: readonly unknown[], at: number, item: unknown): unknown[] {
  const copy = new Array<unknown>(items.length + 1)
  for (let index = 0; index < at; index++) copy[index] = items[index]
  copy[at] = item
  for (let index = at; index < items.length; index++) copy[index + 1] = items[index]
  return copy
}

/** A copy of `items` without the one at index `at`. */
export function removed(items: readonly unknown[], at: number): unknown[] {
  const copy = new Array<unknown>(items.length - 1)
  for (let index = 0; index < at; index++) copy[index] = items[index]
  for (let index = at; index < copy.length; index++) copy[index] = items[index + 1]
  return copy
}

export function insertInPlace(items: unknown[], at: number, item: unknown): unknown[] {
  for (let index = items.push(item) - 1; index > at; index--) items[index] = items[index - 1]
  items[at] = item
  return items
}

export function removeInPlace(items: unknown[], at: number): unknown[] {
  for (let index = at + 1; index < items.length; index++) items[index - 1] = items[index]
  items.pop()
  return items
}
