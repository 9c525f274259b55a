import type { ColumnId } from '../data/columns'

export const GRID_ID = 'places'

/** The grid holds the focus and names its active cell by this id, since rows come and go. */
export const cellId = (rowId: string | null, column: ColumnId) => `${rowId ?? 'header'}-${column}`

export const focusGrid = () => document.getElementById(GRID_ID)?.focus({ preventScroll: true })
