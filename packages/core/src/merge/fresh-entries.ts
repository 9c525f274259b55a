import { refuse, type Collection } from '@varve/collections/protocol'
import type { Entry } from '../align/runs'
import { contentsOf } from '../value/contents'
import { show } from '../value/show'
import type { Identity } from './identity'

/** The entries for a map like `old`: from a map, an object, a list of pairs, or rows with ids. */
export function entriesFor(identity: Identity, old: object, fresh: object): Entry[] {
  const { kind, entries } = contentsOf(fresh)!
  if (kind === 'map') return [...entries()]
  // JSON has only text for keys, and a server may send as a number what is kept as text.
  const keyType = typeof contentsOf(old)!.entries().next().value?.[0]
  const spelled = (key: unknown) =>
    keyType === 'number' && String(Number(key)) === key
      ? Number(key)
      : keyType === 'string' && typeof key === 'number'
        ? String(key)
        : key
  if (kind === 'record') return Array.from(entries(), ([key, row]) => [spelled(key), row])
  const [oldKey, oldRow] = contentsOf(old)!.entries().next().value ?? []
  const oldId = identity.idOf(oldRow)
  const seen = new Set<unknown>()
  return Array.from(fresh as Collection, (row, index): Entry => {
    const id = identity.idOf(row)
    if (id === undefined && !(Array.isArray(row) && row.length === 2)) {
      refuse(`reconcile: row ${index} has no id to be its key in a map. Set rowId, or pass a map.`)
    }
    if (id !== undefined && oldId !== undefined && spelled(oldId) !== oldKey) {
      refuse(
        `reconcile: the map has the row ${show(oldId)} under the key ${show(oldKey)}, so ids are not its keys. Set rowId, or pass a map.`,
      )
    }
    const entry: Entry = id === undefined ? (row as Entry) : [spelled(id), row]
    if (seen.size === seen.add(entry[0]).size) {
      refuse(
        `reconcile: row ${index} repeats the id ${show(entry[0])}, which a map holds only once.`,
      )
    }
    return entry
  })
}
