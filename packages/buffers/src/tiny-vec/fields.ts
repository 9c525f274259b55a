import type { Home } from '../backing/backing'

/** Fields come four at a time, so that a small vector does not pay for sixteen. */
export const FIELDS_PER_TIER = 4

/** A class of vector, and the way to its private fields. */
export interface Tier {
  readonly Vec: new (home: Home<unknown>) => object
  readonly fields: number
  read(vec: object, index: number): unknown
  write(vec: object, index: number, item: unknown): void
}

/** The subclass that has four more fields. */
export function nextTier(below: Tier): Tier {
  const first = below.fields
  let read!: Tier['read']
  let write!: Tier['write']

  class Vec extends below.Vec {
    #a: unknown
    #b: unknown
    #c: unknown
    #d: unknown

    static {
      read = (vec: Vec, index) => {
        const field = index - first
        if (field < 0) return below.read(vec, index)
        return field === 0 ? vec.#a : field === 1 ? vec.#b : field === 2 ? vec.#c : vec.#d
      }
      write = (vec: Vec, index, item) => {
        const field = index - first
        if (field < 0) below.write(vec, index, item)
        else if (field === 0) vec.#a = item
        else if (field === 1) vec.#b = item
        else if (field === 2) vec.#c = item
        else vec.#d = item
      }
    }
  }

  return { Vec, fields: first + FIELDS_PER_TIER, read, write }
}
