import { simpleCountryName } from './countries'
import type { Place } from './place'
import { simplify } from './text'

/** Tests whether a place's name or country contains the text. */
export function matching(search: string): (place: Place) => boolean {
  const wanted = simplify(search.trim())
  return (place) =>
    simplify(place.name).includes(wanted) || simpleCountryName(place.country).includes(wanted)
}
