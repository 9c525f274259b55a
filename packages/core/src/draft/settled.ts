import { FROZEN, suffices, UNCHECKED, type Settled } from '@varve/collections/protocol'
import { freeze } from './freeze'

/**
 * Plain data has no owner token to say that it is settled, and a weak entry for every object would
 * cost more than the update. So only what is slow to scan gets a note; the rest is scanned again.
 */
export const SLOW_SCAN = 64

/** Added to the level of a container that is slow to scan by its own width, as its copies will be. */
const WIDE = 4

/** A note costs about as much as copying this many items. Freezing makes a scan far dearer. */
const isWide = (width: number, level: Settled) => width > (level === FROZEN ? SLOW_SCAN : 256)

const notes = /* @__PURE__ */ new WeakMap<object, number>()

/** Most states have no wide record or native map, and their writes are spared a look-up for each copy. */
let anyWide = false

export const isKnownSettled = (value: object, level: Settled): boolean =>
  suffices((notes.get(value) ?? UNCHECKED) % WIDE, level)

export function noteSettled(value: object, level: Settled, width: number) {
  if (level === UNCHECKED) return
  const wide = isWide(width, level)
  anyWide ||= wide && !Array.isArray(value)
  notes.set(value, wide ? level + WIDE : level)
}

/** The last step for a container that takes the place of `original`, once its contents are settled. */
export function publish(value: object, original: object, level: Settled): object {
  if (
    Array.isArray(value)
      ? isWide(value.length, level)
      : anyWide && (notes.get(original) ?? 0) > WIDE
  ) {
    noteSettled(value, level, Infinity)
  }
  if (level === FROZEN) freeze(value)
  return value
}
