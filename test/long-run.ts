/** `LONG=1 npm test` adds what takes minutes and seldom fails. */
export const isLongRun = !!process.env.LONG

/** How many of a long run's random cases to try. */
export const cases = (count: number) => (isLongRun ? count : Math.ceil(count / 3))
