export { SegVec } from './seg-vec'
