export { applyPatches } from './apply'
export { diff, type DiffOptions } from './diff'
export type { MovePatch, Patch } from './patch'
