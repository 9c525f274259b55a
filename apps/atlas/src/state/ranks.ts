import { deferred, view } from 'varve'
import { populationOf } from '../data/place'
import { places } from './store'

// After `flatMap` the rows are plain numbers, which `indexOf` finds by value and not by the place's id.
const populations = view(places)
  .flatMap((place) => [populationOf(place)])
  .sortBy((population) => population, { descending: true })

/** How many places are larger than one of this population. -1 until that is known. */
export const countLarger = (population: number) => deferred(populations.indexOf(population), -1)
