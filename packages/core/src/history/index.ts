export { createHistory } from './history'
export type { History, HistoryEntry, HistoryOptions, HistoryState } from './types'
