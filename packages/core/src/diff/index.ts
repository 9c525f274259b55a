export { applyPatches } from './apply'
export { diff } from './diff'
export type { Patch } from './patch'
