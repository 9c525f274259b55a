export { applyImmerPatches } from './apply-patches'
export type { ImmerPatch } from './patch'
export { toImmerPatches } from './to-patches'
export { withReducer } from './with-reducer'
