import type { ComponentProps } from 'react'
import { columns, type ColumnId } from '../data/columns'
import { active } from '../state/active'
import { cellId } from './focus'

interface Props extends ComponentProps<'div'> {
  /** `null` in the header. */
  rowId: string | null
  column: ColumnId
  isActive: boolean
}

/** What header and body cells share: a click makes one the active cell. */
export const Cell = ({ rowId, column, isActive, onClick, ...rest }: Props) => (
  <div
    id={cellId(rowId, column)}
    className={`cell ${column}${columns[column].numeric ? ' numeric' : ''}`}
    data-active={isActive || undefined}
    onClick={(event) => {
      if (!isActive) active.set({ id: rowId, column, editing: false })
      onClick?.(event)
    }}
    {...rest}
  />
)
