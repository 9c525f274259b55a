export { contentsOf, type Contents } from './contents'
export { shallowEqual } from './fields'
export type { Draft, Snapshot, SnapshotArray, SnapshotMap, SnapshotSet } from './types'
