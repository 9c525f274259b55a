export type { RangeIterator } from '../buffer/iterator'
export { RotatedArraySet } from './rotated-array-set'
