import { memo, useMemo } from 'react'
import { useStore } from 'varve/react'
import { columnIds, columns, type ColumnId } from '../data/columns'
import { populationOf, type Place } from '../data/place'
import { formatNumber } from '../data/text'
import { active, setEditing } from '../state/active'
import { countLarger } from '../state/ranks'
import { isSelected, selection } from '../state/selection'
import { Cell } from './Cell'
import { CellEditor } from './CellEditor'
import { activate } from './keys'
import { ROW_HEIGHT } from './useRowWindow'

/** A rank changes when other rows do, so it has a subscription of its own. */
function Rank({ population }: { population: number }) {
  const larger = useMemo(() => countLarger(population), [population])
  const rank = useStore(larger) + 1
  return <span aria-busy={useStore(larger.isPending)}>{rank ? formatNumber(rank) : ''}</span>
}

function contentOf(place: Place, column: ColumnId, selected: boolean) {
  const text = columns[column].text?.(place)
  switch (column) {
    case 'selected':
      return <span role="checkbox" aria-label={`Select ${place.name}`} aria-checked={selected} />
    case 'country':
      return <span data-code={place.country}>{text}</span>
    case 'drift':
      return <span className={place.drift > 0 ? 'gain' : 'loss'}>{text}</span>
    case 'rank':
      return <Rank population={populationOf(place)} />
    default:
      return <span>{text}</span>
  }
}

/** An untouched place is the same object in every version, so `memo` skips its row. */
export const Row = memo(function Row({ place, index }: { place: Place; index: number }) {
  const selected = useStore(selection, (now) => isSelected(now, place.id))
  const here = useStore(active, (cell) => (cell.id === place.id ? cell : undefined))
  return (
    <div
      role="row"
      className="row"
      aria-rowindex={index + 2}
      aria-selected={selected}
      style={{ top: index * ROW_HEIGHT }}
    >
      {columnIds.map((column) => (
        <Cell
          key={column}
          role="gridcell"
          rowId={place.id}
          column={column}
          isActive={here?.column === column}
          aria-readonly={!columns[column].parse}
          onClick={column === 'selected' ? activate : undefined}
          onDoubleClick={columns[column].parse && (() => setEditing(true))}
        >
          {here?.column === column && here.editing ? (
            <CellEditor place={place} column={column} />
          ) : (
            contentOf(place, column, selected)
          )}
        </Cell>
      ))}
    </div>
  )
})
