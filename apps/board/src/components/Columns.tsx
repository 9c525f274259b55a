import { DragDropContext, type DropResult } from '@hello-pangea/dnd'
import { createStore } from 'varve'
import { useStore } from 'varve/react'
import { STATUSES, type Status } from '../model/board'
import { cardsIn, holdColumns, releaseColumns } from '../state/columns'
import { moveIssue } from '../state/edits'
import { ui } from '../state/store'
import { Column } from './Column'
import { StatusIcon } from './icons'

const narrowWindow = matchMedia('(max-width: 860px)')
const isNarrow = createStore(narrowWindow.matches)
narrowWindow.addEventListener('change', ({ matches }) => isNarrow.set(matches))

function drop({ draggableId: id, source, destination }: DropResult) {
  if (destination) {
    const status = destination.droppableId as Status
    const isSameColumn = status === source.droppableId
    // An index means nothing once others have edited, so the place is told by the card above it.
    const { index } = destination
    const above = isSameColumn && index > source.index ? index : index - 1
    const neighbour = index ? cardsIn(status).get(above)?.issue.id : undefined
    if (!isSameColumn || index !== source.index) moveIssue(id, status, neighbour)
  }
  releaseColumns()
}

export function Columns() {
  const chosen = useStore(ui.at('column'))
  const showsOne = useStore(isNarrow)
  return (
    <DragDropContext onBeforeCapture={holdColumns} onDragEnd={drop}>
      <div className="columns">
        {showsOne && (
          <nav className="tabs" aria-label="Columns">
            {STATUSES.map((status) => (
              <button
                key={status}
                aria-pressed={status === chosen}
                onClick={() => ui.at('column').set(status)}
              >
                <StatusIcon status={status} />
                {status}
              </button>
            ))}
          </nav>
        )}
        {(showsOne ? [chosen] : STATUSES).map((status) => (
          <Column key={status} status={status} />
        ))}
      </div>
    </DragDropContext>
  )
}
