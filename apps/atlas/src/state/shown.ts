import { createReadable, createStore, derive, view, type Readable } from 'varve'
import { columns, type ColumnId } from '../data/columns'
import type { Sort } from '../data/order'
import type { Places } from '../data/place'
import { matching } from '../data/search'
import { places } from './store'

export const query = createStore<{ search: string; sort: Sort | null }>({ search: '', sort: null })
export const search = query.at('search')
export const sort = query.at('sort')

/** Goes from ascending to descending to the order of the data. */
export function cycleSort(column: ColumnId) {
  const now = sort.get()
  if (now?.column !== column) sort.set({ column, descending: false })
  else sort.set(now.descending ? null : { column, descending: true })
}

// A view's functions are fixed, so a new query makes a new view. Sorting comes first, so that
// typing in the search box does not sort again.
const sortedView = derive([sort], (sort): Readable<Places> => {
  const keyOf = sort && columns[sort.column].sortKey
  return keyOf ? view(places).sortBy(keyOf, { descending: sort.descending }) : places
})

const shownView = derive([sortedView, search], (sorted, search): Readable<Places> =>
  search.trim() ? view(sorted).filter(matching(search)) : sorted,
)

/** The rows of the grid: the value of whichever view the query calls for. */
export const shown = createReadable(
  () => shownView.get().get(),
  (changed) => {
    let leaveRows = shownView.get().subscribe(changed)
    const leaveQuery = shownView.subscribe((rows) => {
      const leavePrevious = leaveRows
      leaveRows = rows.subscribe(changed)
      leavePrevious()
      changed()
    })
    return () => {
      leaveQuery()
      leaveRows()
    }
  },
)
