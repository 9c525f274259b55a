import { deferred, ImmutableVector, view } from 'varve'
import { populationOf } from '../data/place'
import { places } from './store'

/** Each country's population, largest first. A changed row touches only its own country's sum. */
const byCountry = view(places)
  .groupBy((place) => place.country)
  .mapGroups((group) => group.sum(populationOf))
  .map((population, country) => ({ country, population }))
  .sortBy((total) => total.population, { descending: true })

export const totals = deferred(byCountry, ImmutableVector.empty())

export const worldTotal = view(totals).sum((total) => total.population)
