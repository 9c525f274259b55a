export { TinyVec } from './tiny-vec'
