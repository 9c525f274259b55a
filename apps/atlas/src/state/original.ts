import { createStore } from 'varve'
import { downloadPlaces } from '../data/download'

export const progress = createStore({ loaded: 0, total: 0 })

/** The places as GeoNames has them. The download starts with the page. */
export const original = downloadPlaces((loaded, total) => progress.set({ loaded, total }))
