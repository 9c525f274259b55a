import { simpleCountryName } from './countries'
import type { Place } from './place'
import { simplify } from './text'

/** Whether a place's name or country contains a text that has been through `simplify`. */
export const matches = (place: Place, wanted: string): boolean =>
  simplify(place.name).includes(wanted) || simpleCountryName(place.country).includes(wanted)
