import { WIDTH } from './node'

/** A range of a vector that has other items in a new version. What lies between gaps is shared. */
export interface Gap {
  readonly start: number
  end: number
  /** By how many items the new version is shorter, up to the end of this gap. */
  shrunk: number
}

/** The gaps between the stretches, of a leaf or more, that `items` has from `old` in order. O(n). */
export function findGaps(old: readonly unknown[], items: readonly unknown[]): Gap[] {
  // Any stretch that is worth sharing has one of these, wherever it has shifted to.
  const landmarks = new Map<unknown, number>()
  for (let index = 0; index < old.length; index += WIDTH) landmarks.set(old[index], index)
  const gaps: Gap[] = []
  let start = 0
  let shrunk = 0
  for (let index = 0; index < items.length; index++) {
    const item = items[index]
    const end = Object.is(old[index + shrunk], item) ? index + shrunk : (landmarks.get(item) ?? -1)
    const most = end < start ? 0 : Math.min(old.length - end, items.length - index)
    let length = 0
    while (length < most && Object.is(old[end + length], items[index + length])) length++
    if (length < WIDTH) continue
    gaps.push({ start, end, shrunk: (shrunk = end - index) })
    start = end + length
    index += length - 1
  }
  gaps.push({ start, end: old.length, shrunk: old.length - items.length })
  return gaps
}
