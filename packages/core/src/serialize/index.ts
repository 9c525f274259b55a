export { deserialize } from './deserialize'
export type { Codec, SerializeOptions } from './options'
export { serialize } from './serialize'
