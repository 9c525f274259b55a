import { Draggable, Droppable } from '@hello-pangea/dnd'
import { useVirtualizer } from '@tanstack/react-virtual'
import { Plus } from 'lucide-react'
import { memo, useEffect, useRef } from 'react'
import { useStore } from 'varve/react'
import type { Status } from '../model/board'
import { canEdit } from '../state/address'
import { cardsIn, columns, type Card as CardData } from '../state/columns'
import { ui } from '../state/store'
import { Card, CARD_HEIGHT } from './Card'
import { count, StatusIcon } from './icons'
import { startIssue } from './navigation'

const Slot = memo(function Slot(props: { card: CardData; index: number; isTabStop: boolean }) {
  return (
    <Draggable draggableId={props.card.issue.id} index={props.index} isDragDisabled={!canEdit}>
      {(drag) => <Card {...props} drag={drag} />}
    </Draggable>
  )
})

export function Column({ status }: { status: Status }) {
  const cards = useStore(columns, (all) => cardsIn(status, all), Object.is)
  const filter = useStore(ui, ({ team, search }) => [team, search])
  const scroller = useRef<HTMLElement>(null)
  const visible = useVirtualizer({
    count: cards.size,
    getScrollElement: () => scroller.current,
    estimateSize: () => CARD_HEIGHT,
    overscan: 3,
  })
  useEffect(() => void scroller.current?.scrollTo(0, 0), [filter])

  return (
    <section className="column" aria-label={status} data-status={status}>
      <header>
        <StatusIcon status={status} />
        <h2>{status}</h2>
        <span className="count">{count(cards.size)}</span>
        {canEdit && (
          <button
            className="icon"
            aria-label={`Add to ${status}`}
            onClick={() => startIssue(status)}
          >
            <Plus />
          </button>
        )}
      </header>
      <Droppable
        droppableId={status}
        mode="virtual"
        renderClone={(drag, _, { source }) => <Card card={cards.get(source.index)!} drag={drag} />}
      >
        {(drop, { isDraggingOver, isUsingPlaceholder }) => (
          <div
            {...drop.droppableProps}
            ref={(element) => drop.innerRef((scroller.current = element))}
            className={isDraggingOver ? 'cards target' : 'cards'}
          >
            <div style={{ height: (cards.size + (isUsingPlaceholder ? 1 : 0)) * CARD_HEIGHT }}>
              {visible.getVirtualItems().map(({ index }) => {
                const card = cards.get(index)!
                // Tab goes from column to column, and the arrows from card to card.
                const isTabStop = index === visible.range?.startIndex
                return <Slot key={card.issue.id} card={card} index={index} isTabStop={isTabStop} />
              })}
            </div>
            {!cards.size && !isDraggingOver && <p className="empty">No issues</p>}
          </div>
        )}
      </Droppable>
    </section>
  )
}
