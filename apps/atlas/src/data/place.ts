import type { ImmutableVector } from 'varve'

export interface Place {
  /** Unique, and ascending along the vector: see ids.ts. */
  readonly id: string
  readonly name: string
  /** An ISO 3166 code. */
  readonly country: string
  /** The part of the population that people edit. */
  readonly census: number
  /** The part that the feed adds. Kept apart, so that undoing an edit never fights the feed. */
  readonly drift: number
  readonly latitude: number
  readonly longitude: number
}

export type Places = ImmutableVector<Place>

export const populationOf = (place: Place) => Math.max(0, place.census + place.drift)
