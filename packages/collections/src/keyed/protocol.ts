import { byPosition, someDifference } from '../btree/diff'
import type { Node } from '../btree/node'
import { readEntry } from '../btree/position'
import { reuseNodes, sealTree, type Rekeyed } from '../btree/seal'
import { replaceAt } from '../btree/write'
import { checkIndex } from '../protocol/errors'
import { newOwner } from '../protocol/owner'
import { protocolOf, type Protocol } from '../protocol/protocol'
import { Reuse } from '../protocol/reuse'
import { derived, isKeyed, tableOf, wrap, type AnyKeyed } from './collection'
import { copyOf, share } from './table'

type KeyedProtocol = Protocol<AnyKeyed>

/** Whether `other` has the class of `collection`, in any copy of the package or as a draft. */
export const isSameKind = (collection: AnyKeyed, other: unknown): other is AnyKeyed =>
  protocolOf(other)?.name === protocolOf(collection)?.name

/** Calls `visit` with the keys of entries that are not the very same in both, until it says stop. */
export function someMismatch(a: AnyKeyed, b: AnyKeyed, visit: (key: unknown) => boolean): boolean {
  if (!isKeyed(b)) return someKey(a, b, visit)
  const table = tableOf(a)
  return someDifference(share(table), share(tableOf(b)), table.order, (inA, atA, inB, atB) => {
    if (inA && visit(inA.keys[atA])) return true
    return !!inB && !(inA && inA.keys[atA] === inB.keys[atB]) && visit(inB.keys[atB])
  })
}

/** Calls `visit` with every key of either, until it says stop. */
export function someKey(a: AnyKeyed, b: AnyKeyed, visit: (key: unknown) => boolean): boolean {
  for (const side of [a, b]) for (const key of side.keys()) if (visit(key)) return true
  return false
}

/** Whether both hold the very same entries in the same order. */
export const sameEntries = (a: AnyKeyed, b: AnyKeyed): boolean =>
  isKeyed(b) &&
  a.size === b.size &&
  !someDifference(tableOf(a).root, tableOf(b).root, byPosition, () => true)

export function indexOf(collection: AnyKeyed, key: unknown): number {
  const { found, index } = tableOf(collection).rank(key)
  return found ? index : -1
}

const seal: KeyedProtocol['seal'] = (collection, level, resolve) => {
  const source = tableOf(collection)
  if (!resolve) {
    if (source.owner) source.owner.settled = level
    return collection.snapshot()
  }
  const isHandle = !!source.owner
  const table = copyOf(source)
  const rekeyed: Rekeyed[] = []
  const reuse = new Reuse()
  table.root = sealTree(table.root, level, resolve, rekeyed, reuse)
  if (rekeyed.length) {
    table.owner = newOwner()
    table.rekey(rekeyed)
    table.owner = undefined
    // The nodes that `rekey` made hold resolved entries alone, and only lack the settled token.
    sealTree(table.root, level, (item) => item, [], reuse)
  }
  const sealed = isHandle || table.root !== source.root ? wrap(collection, table) : collection
  return reuse.finish(sealed, level, (old) =>
    derived(sealed, (copy) => (copy.root = reuseNodes(copy.root, tableOf(old).root))),
  )
}

/** The protocol of a map or set, given the parts in which it differs from the others. */
export const keyedProtocol = (
  parts: Pick<KeyedProtocol, 'name' | 'kind' | 'create' | 'drafts'> & Partial<KeyedProtocol>,
): KeyedProtocol => ({
  get: (collection, key) => tableOf(collection).get(key),
  has: (collection, key) => tableOf(collection).has(key),
  indexOf,
  edit: (collection) => collection.edit(),
  set: (handle, key, value) => tableOf(handle).set(key, value),
  replaced(collection, key, value, settled) {
    const table = copyOf(tableOf(collection), { settled })
    table.set(key, value)
    table.owner = undefined
    return wrap(collection, table)
  },
  replaceAt(handle, index, value) {
    const table = tableOf(handle)
    table.root = replaceAt(table.root, table.owner, index, value)
  },
  insert(handle, key, value, index) {
    const table = tableOf(handle)
    if (index === undefined || parts.sorted || table.has(key)) return table.set(key, value)
    checkIndex(`${parts.name}.insert`, index, handle.size, handle.size)
    table.insert(key, value, index)
  },
  remove: (handle, key) => tableOf(handle).delete(key),
  seal,
  same: sameEntries,
  mismatches: someMismatch,
  chunks: (collection) => (collection.size ? [share(tableOf(collection))] : []),
  entryAt: (leaf, offset) => readEntry(leaf as Node, offset),
  ...parts,
})
