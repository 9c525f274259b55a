/** A caller's own spread may have all but filled the stack, so ours stay below this many items. */
const MAX_SPREAD = 512

/** Calls `use` with the items in runs that are safe to spread, and once if there are none. */
export function inRuns<R>(items: unknown[], use: (run: unknown[], offset: number) => R): R {
  let offset = 0
  for (; items.length - offset > MAX_SPREAD; offset += MAX_SPREAD) {
    use(items.slice(offset, offset + MAX_SPREAD), offset)
  }
  return use(offset ? items.slice(offset) : items, offset)
}

/** Reads a position as Array's `slice` does: from the end if negative, and kept within bounds. */
export function clampIndex(index: number, size: number): number {
  index = Math.trunc(index) || 0
  return index < 0 ? Math.max(size + index, 0) : Math.min(index, size)
}

/** `list.splice(...args)` for any number of arguments. Gives what that call would. */
export function spliceAll<R>(list: { splice(...args: never[]): R }, size: number, args: unknown[]) {
  const splice = (...args: unknown[]) => list.splice(...(args as never[]))
  const result = splice(...args.slice(0, MAX_SPREAD))
  if (args.length > MAX_SPREAD) {
    const end = clampIndex(args[0] as number, size) + MAX_SPREAD - 2
    inRuns(args.slice(MAX_SPREAD), (run, offset) => splice(end + offset, 0, ...run))
  }
  return result
}
