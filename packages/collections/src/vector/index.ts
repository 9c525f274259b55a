export { ImmutableVector } from './vector'
