import { createStore, derive, flatten, view } from 'varve'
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
export const wanted = derive([search], (text) => simplify(text.trim()))

// Sorting comes first, so that typing in the search box does not sort again.
const sorted = view(places).sortBy(order)
const found = sorted.filter(wanted, matches)

/** The rows of the grid. With no search, no row is tested. */
export const shown = view(flatten(derive([wanted], (text) => (text ? found : sorted))))
