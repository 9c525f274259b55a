export { contentsOf, type Contents } from './contents'
export { shallowEqual } from './shallow-equal'
export { castDraft } from './types'
export type { Draft, Snapshot, SnapshotArray, SnapshotMap, SnapshotSet } from './types'
