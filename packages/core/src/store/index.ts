export { createReadable } from './readable'
export type { RowId, RowOptions } from './row-id'
export { createStore } from './store'
export type {
  BoundActions,
  Commit,
  Cursor,
  Readable,
  Store,
  SubscribeOptions,
  Transaction,
  WriteInfo,
} from './types'
