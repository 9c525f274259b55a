export type { FreezeOptions } from './freeze'
export { current, isDraft, original, produce, type Recipe } from './produce'
