export { ImmutableMap } from './immutable-map'
export { ImmutableSet } from './immutable-set'
