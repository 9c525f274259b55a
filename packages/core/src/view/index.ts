export { deferred } from './deferred'
export { flatten } from './flatten'
export type { GroupedView, SortRule, View } from './types'
export { view } from './view'
