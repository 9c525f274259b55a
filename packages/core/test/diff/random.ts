/** A seeded source of whole numbers below a limit. */
export function randomSource(seed: number) {
  return (limit: number) => {
    seed = (seed + 0x6d2b79f5) | 0
    let mixed = Math.imul(seed ^ (seed >>> 15), seed | 1)
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61)
    return ((mixed ^ (mixed >>> 14)) >>> 0) % limit
  }
}

export const range = <T = number>(length: number, make = (index: number) => index as T) =>
  Array.from({ length }, (_, index) => make(index))
