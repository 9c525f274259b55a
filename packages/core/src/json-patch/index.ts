export { applyJsonPatch } from './apply-json-patch'
export type { JsonPatchOperation } from './operation'
export { toJsonPatch } from './to-json-patch'
