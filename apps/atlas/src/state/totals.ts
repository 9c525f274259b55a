import { view } from 'varve'
import { populationOf } from '../data/place'
import { places } from './store'

/** Each country's population, largest first. A changed row touches only its own country's sum. */
export const totals = view(places)
  .groupBy((place) => place.country)
  .mapGroups((group) => group.sum(populationOf))
  .map((population, country) => ({ country, population }))
  .sortBy((total) => total.population, { descending: true })

export const worldTotal = totals.sum((total) => total.population)
