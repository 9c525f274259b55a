import { find } from './dom'
import { createRow } from './row'

const list = find('#list')
const rows = new Map<string, ReturnType<typeof createRow>>()

/** Shows these todos in this order. Rows that stay keep their elements, and so their focus. */
export function showRows(ids: readonly string[]) {
  const wanted = new Set(ids)
  for (const [id, row] of rows) {
    if (wanted.has(id)) continue
    row.dispose()
    rows.delete(id)
  }

  let next = list.firstElementChild
  for (const id of ids) {
    const row = rows.get(id) ?? createRow(id)
    rows.set(id, row)
    if (row.element === next) next = next.nextElementSibling
    else list.insertBefore(row.element, next)
  }
}
