import { columns, type ColumnId } from './columns'
import type { Place, Places } from './place'

export interface Sort {
  readonly column: ColumnId
  readonly descending: boolean
}

/** Finds a row by binary search. Only an id that is not there, and gives -1, costs O(rows). */
function locate(rows: Places, id: string, comesBefore: (row: Place) => boolean): number {
  let low = 0
  let high = rows.size
  while (low < high) {
    const middle = (low + high) >>> 1
    if (comesBefore(rows.get(middle)!)) low = middle + 1
    else high = middle
  }
  // Rows that two tabs put in one gap can be merged in either order, so look outward from here.
  for (let distance = 0; distance <= rows.size; distance++) {
    if (rows.get(low + distance)?.id === id) return low + distance
    if (rows.get(low - distance)?.id === id) return low - distance
  }
  return -1
}

/** Where a row is among unsorted rows. */
export const indexOfId = (rows: Places, id: string) => locate(rows, id, (row) => row.id < id)

export const placeWithId = (rows: Places, id: string) => rows.get(indexOfId(rows, id))

/** Where a row is among rows that a view has sorted. A view keeps ties in their unsorted order. */
export function indexInSorted(rows: Places, place: Place, sort: Sort | null): number {
  const keyOf = sort && columns[sort.column].sortKey
  if (!keyOf) return indexOfId(rows, place.id)
  const key = keyOf(place)
  return locate(rows, place.id, (row) => {
    const other = keyOf(row)
    if (other === key) return row.id < place.id
    return sort.descending ? other > key : other < key
  })
}
