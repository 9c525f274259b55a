import { diff } from 'varve'
import type { Place, Places } from '../data/place'

/** The rows that differ between two versions, in O(change). An edited row is in both lists. */
export function changedRows(before: Places, after: Places) {
  const removed = new Set<Place>()
  const added = new Set<Place>()
  // A patch names an index and not the row that was there, so this copy follows the shifts.
  const rows = before.edit()
  for (const { op, path } of diff(before, after)) {
    const index = path[0] as number
    const kind = path.length > 1 ? 'replace' : op
    if (kind !== 'add') removed.add(rows.get(index)!)
    if (kind !== 'remove') added.add(after.get(index)!)
    if (kind === 'add') rows.insert(index, after.get(index)!)
    if (kind === 'remove') rows.remove(index)
  }
  return { removed: [...removed], added: [...added] }
}
