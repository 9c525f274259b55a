// The outermost read that is under way, or 0. Nothing is written while it gathers inputs, so a
// value that it reaches by many routes is checked once.
let activeRead = 0
let reads = 0

/** A getter that gathers inputs and computes from them, at most once in each outermost read. */
export function oncePerRead<T>(gather: () => unknown[], compute: (inputs: unknown[]) => T) {
  let checkedIn = 0
  let value: T
  return (): T => {
    const outer = activeRead
    if (outer && outer === checkedIn) return value
    const read = (activeRead = outer || ++reads)
    try {
      const inputs = gather()
      // The user's code may write, so whatever it reads is a read of its own.
      activeRead = 0
      value = compute(inputs)
      checkedIn = read
      return value
    } finally {
      activeRead = outer
    }
  }
}
