import { refuse } from '@varve/collections/protocol'

/**
 * Gives the id of a row: a string, a number or another primitive. `undefined` means that it has none.
 * It is called with any object of the state, and not with rows alone.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- one function serves rows of every type
export type RowId = (row: any) => unknown

export const defaultRowId: RowId = (row: { id?: unknown }) => row.id

/** The option of everything that has to tell one row from another. */
export interface RowOptions {
  /** Gives the id of a row. The default reads `row.id`. */
  readonly rowId?: RowId
}

export function checkedRowId(options?: RowOptions): RowId {
  const rowId = options?.rowId ?? defaultRowId
  return typeof rowId === 'function' ? rowId : refuse('rowId must be a function: (row) => row.key.')
}
