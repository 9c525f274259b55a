import { createStore, deferred, derive, flatten, view, type Readable } from 'varve'
import { columns, type ColumnId } from '../data/columns'
import { matches } from '../data/search'
import { simplify } from '../data/text'
import { places } from './store'

interface Sort {
  readonly column: ColumnId
  readonly descending: boolean
}

export const query = createStore<{ search: string; sort: Sort | null }>({ search: '', sort: null })
export const search = query.at('search')
export const sort = query.at('sort')

/** Goes from ascending to descending to the order of the data. */
export function cycleSort(column: ColumnId) {
  const now = sort.get()
  if (now?.column !== column) sort.set({ column, descending: false })
  else sort.set(now.descending ? null : { column, descending: true })
}

const order = derive([sort], (sort) => {
  const rule = sort && columns[sort.column].sortRule
  return rule ? [{ ...rule, descending: sort.descending }] : []
})

/** The search text, as `matches` takes it. */
const wanted = derive([search], (text) => simplify(text.trim()))

// Sorting comes first, so that typing in the search box does not sort again.
const sorted = view(places).sortBy(order)
const found = sorted.filter(wanted, matches)

/** The rows that the query asks for. With no search, no row is tested. */
const rows = view(flatten(derive([wanted], (text) => (text ? found : sorted))))

// A new sort or search is worked out in slices. Until then the grid keeps the last answer.
const answer = deferred(
  derive([query, wanted, rows], (query, wanted, rows) => ({ query, wanted, rows })),
)

export const { isPending } = answer

/** The rows of the grid, and what they are the answer to. */
export const shown = derive([answer], ({ rows }) => rows)
export const shownQuery = derive([answer], ({ query }) => query)
export const shownSearch = derive([answer], ({ wanted }) => wanted)

/** Where the row with an id is in the grid, or -1. */
export function shownIndexOf(id: Readable<string | null>): Readable<number> {
  const position = rows.indexOf(id)
  let index = -1
  return derive([id, shown, isPending], (id, shown, isPending) => {
    if (!isPending) return (index = position.get())
    // Asking the query itself would finish its pending work in one piece.
    if (id === null) return -1
    return shown.get(index)?.id === id ? index : shown.findIndex((row) => row.id === id)
  })
}
