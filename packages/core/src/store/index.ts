export { createReadable } from './readable'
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
