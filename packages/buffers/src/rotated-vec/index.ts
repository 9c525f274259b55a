export type { ItemRef } from '../vec/vec-base'
export { RotatedVec } from './rotated-vec'
