/** Whether an array lacks an index below its length. */
export const hasHoles = (array: readonly unknown[]): boolean =>
  // `includes` takes a hole for `undefined`, and rules out most arrays at native speed.
  array.includes(undefined) && array.findIndex((_, index) => !(index in array)) >= 0
