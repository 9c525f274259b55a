import {
  ImmutableMap,
  ImmutableSet,
  ImmutableVector,
  List,
  SortedMap,
  SortedSet,
} from '@varve/collections'
import { protocolOf, type Protocol } from '@varve/collections/protocol'
import type { BUILT_IN_NAMES } from './format'

/**
 * The protocol of a collection that needs no registration. A text may hold one that the app's code
 * never names, from a server or from an earlier version, so the reader has to bring all six.
 */
export function builtInProtocol(name: string): Protocol | undefined {
  const types: Record<(typeof BUILT_IN_NAMES)[number], { prototype: object }> = {
    ImmutableVector,
    ImmutableMap,
    ImmutableSet,
    SortedMap,
    SortedSet,
    List,
  }
  return Object.hasOwn(types, name)
    ? protocolOf(types[name as keyof typeof types].prototype)
    : undefined
}
