export { SortedMap } from './sorted-map'
export { SortedSet } from './sorted-set'
