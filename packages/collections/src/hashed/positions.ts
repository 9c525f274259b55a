import { readEntry, select } from '../btree/position'
import { openTable, tableOf, written, type AnyKeyed } from '../keyed/collection'
import { refuse } from '../protocol/checks'
import { checkIndex } from '../protocol/errors'
import { protocolOf } from '../protocol/protocol'

// The edits by position that ImmutableMap and ImmutableSet share.

const describe = (key: unknown) =>
  typeof key === 'string'
    ? `the key "${key}"`
    : typeof key === 'number'
      ? `the key ${key}`
      : 'the key'

export function insertAt<C extends AnyKeyed>(
  collection: C,
  index: number,
  key: unknown,
  value: unknown,
): C {
  const method = `${protocolOf(collection)?.name}.insert`
  checkIndex(method, index, collection.size, collection.size)
  if (collection.has(key)) {
    refuse(`${method}: ${describe(key)} is there already. Use move() to give it another place.`)
  }
  const table = openTable(collection)
  table.insert(key, value, index)
  return written(collection, table)
}

export function moveTo<C extends AnyKeyed>(collection: C, key: unknown, index: number): C {
  const method = `${protocolOf(collection)?.name}.move`
  const { found, index: from } = collection.rank(key)
  if (!found) refuse(`${method}: ${describe(key)} is missing. It takes a key, then a position.`)
  checkIndex(method, index, collection.size, collection.size - 1)
  if (from === index) return collection
  const [, value] = select(tableOf(collection).root, from, readEntry)!
  const table = openTable(collection)
  table.delete(key)
  table.insert(key, value, index)
  return written(collection, table)
}
