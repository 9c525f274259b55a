export { merge, type MergeResult } from './merge'
export type { MergeConflict } from './merger'
export { reconcile } from './reconcile'
export { rowChanges, type RowChanges } from './row-changes'
