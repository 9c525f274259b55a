// These copy by hand: `slice` and then `splice` copies twice and leaves spare capacity behind.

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
