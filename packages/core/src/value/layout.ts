import { deepEqual, isObject, isPlainObject, protocolOf } from '@varve/collections/protocol'
import { sameType } from '../align/runs'
import { hasHoles } from './holes'
import { ARRAY, kindOf, RECORD } from './kind'

/** How two versions of a container are lined up: by name, by position, or by key with or without one. */
export type Layout = 'record' | 'sequence' | 'ordered' | 'sorted'

export function samePrototype(a: object, b: object): boolean {
  const first: unknown = Object.getPrototypeOf(a)
  const second: unknown = Object.getPrototypeOf(b)
  // Object literals from two realms are one type.
  return first === second || (!!first && !!second && isPlainObject(a) && isPlainObject(b))
}

/** The layout that two values share, or `undefined` if one can only replace the other whole. */
export function sharedLayout(a: unknown, b: unknown): Layout | undefined {
  if (!isObject(a) || !isObject(b)) return undefined
  const kind = kindOf(a)
  const protocol = kind && protocolOf(a)
  if (protocol) {
    if (!sameType(a, b) || !kindOf(b)) return undefined
    return protocol.kind === 'sequence' ? 'sequence' : protocol.sorted ? 'sorted' : 'ordered'
  }
  if (!kind || kind !== kindOf(b)) return undefined
  if (kind === RECORD) return samePrototype(a, b) ? 'record' : undefined
  if (kind !== ARRAY) return 'ordered'
  const [first, second] = [a as unknown[], b as unknown[]]
  if (!hasHoles(first) && !hasHoles(second)) return 'sequence'
  // No patch makes or fills a hole.
  const sameHoles = first.length === second.length && deepEqual(Object.keys(a), Object.keys(b))
  return sameHoles ? 'record' : undefined
}
