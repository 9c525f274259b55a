import { isOpaque, isRecord, protocolOf } from '@varve/collections/protocol'
import { nativeMap, nativeSet, type NativeProtocol } from './native'

export const RECORD = 1
export const ARRAY = 2

/** How to look into a container: by its properties, or through a protocol. */
export type Kind = typeof RECORD | typeof ARRAY | NativeProtocol

export type Fields = Record<PropertyKey, unknown>

/** The protocol of a collection, or the stand-in for a native Map or Set (but not a subclass). */
export const containerProtocolOf = (value: object): NativeProtocol | undefined =>
  protocolOf(value) ??
  (value.constructor === Map ? nativeMap : value.constructor === Set ? nativeSet : undefined)

/** `undefined` for an object that is one indivisible value: opaque, or of an unmarked class. */
export function kindOf(value: object): Kind | undefined {
  if (isOpaque(value)) return undefined
  if (Array.isArray(value)) return ARRAY
  if (Object.getPrototypeOf(value) === Object.prototype) return RECORD
  return isRecord(value) ? RECORD : containerProtocolOf(value)
}
