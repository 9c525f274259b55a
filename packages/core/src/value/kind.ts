import { builtInOf, isOpaque, isRecord, protocolOf } from '@varve/collections/protocol'
import { nativeMap, nativeSet, type NativeProtocol } from './native'

export const RECORD = 1
export const ARRAY = 2

/** How to look into a container: by its properties, or through a protocol. */
export type Kind = typeof RECORD | typeof ARRAY | NativeProtocol

export type Fields = Record<PropertyKey, unknown>

/** The stand-in protocol of a native Map or Set, from any realm, but not of a subclass. */
function nativeProtocolOf(value: object): NativeProtocol | undefined {
  const { constructor } = value
  const name = constructor === Map ? 'Map' : constructor === Set ? 'Set' : builtInOf(value)
  return name === 'Map' ? nativeMap : name === 'Set' ? nativeSet : undefined
}

/** Whether an object is a literal of this realm, the kind of record that needs no special care. */
export const isLiteral = (value: object): boolean =>
  value.constructor === Object && Reflect.getPrototypeOf(value) === Object.prototype

/** `undefined` for an object that is one indivisible value: opaque, or of an unmarked class. */
export function kindOf(value: object, literal = isLiteral(value)): Kind | undefined {
  if (isOpaque(value)) return undefined
  if (literal) return RECORD
  if (Array.isArray(value)) return ARRAY
  return protocolOf(value) ?? (isRecord(value) ? RECORD : nativeProtocolOf(value))
}
