export type { GroupedView, View } from './types'
export { view } from './view'
