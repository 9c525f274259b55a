import { memo } from 'react'
import { useStore } from 'varve/react'
import { Icon } from '../components/Icon'
import { columnIds, columns } from '../data/columns'
import { active } from '../state/active'
import { selection } from '../state/selection'
import { shown, sort } from '../state/query'
import { Cell } from './Cell'
import { activate } from './keys'

function SelectAll() {
  const selected = useStore(selection.at('size'))
  const total = useStore(shown, (rows) => rows.size)
  const checked = selected > 0 && (selected === total || 'mixed')
  return <span role="checkbox" aria-label="Select all" aria-checked={checked} />
}

export const HeaderRow = memo(function HeaderRow() {
  const sorted = useStore(sort)
  const activeColumn = useStore(active, (cell) => (cell.id === null ? cell.column : undefined))
  const direction = sorted?.descending ? 'descending' : 'ascending'
  return (
    <div role="row" className="row header" aria-rowindex={1}>
      {columnIds.map((column) => (
        <Cell
          key={column}
          role="columnheader"
          rowId={null}
          column={column}
          isActive={column === activeColumn}
          aria-sort={sorted?.column === column ? direction : undefined}
          onClick={activate}
        >
          {column === 'selected' ? <SelectAll /> : columns[column].title}
          {sorted?.column === column && <Icon name={sorted.descending ? 'down' : 'up'} />}
        </Cell>
      ))}
    </div>
  )
})
