import { ImmutableMap } from 'varve'

export interface Place {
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

/** The table: rows by id, and by position. */
export type Places = ImmutableMap<string, Place>

export const tableOf = (rows: Iterable<Place>): Places => ImmutableMap.keyBy(rows, (row) => row.id)

/** The id of a row of the original data. Saved edits name rows by it. */
export const idAt = (index: number) => (index + 1).toString(16).padStart(5, '0')

/** An id that no other tab will make. `randomUUID` is missing from pages served over plain HTTP. */
export const newId = () => crypto.getRandomValues(new Uint32Array(4)).join('-')

export const populationOf = (place: Place) => Math.max(0, place.census + place.drift)
