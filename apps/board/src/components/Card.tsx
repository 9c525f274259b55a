import type { DraggableProvided } from '@hello-pangea/dnd'
import type { KeyboardEvent } from 'react'
import { useStore } from 'varve/react'
import { codeOf } from '../model/board'
import { isDragging, type Card as CardData } from '../state/columns'
import { openIssue, visitors } from '../state/people'
import { Avatars, PriorityIcon, TeamIcon, tinted } from './icons'
import { cardToward } from './navigation'

/** With the gap beneath it. Cards are all alike, so a column need not measure any. */
export const CARD_HEIGHT = 116

interface Props {
  card: CardData
  drag: DraggableProvided
  /** Its place in the column. The copy that is being dragged has none. */
  index?: number
  isTabStop?: boolean
}

export function Card({ card: { issue, team }, drag, index, isTabStop = true }: Props) {
  const isOpen = useStore(openIssue, (id) => id === issue.id)
  const people = useStore(visitors, (byIssue) => byIssue.get(issue.id))
  const visitor = people?.first()
  const open = () => openIssue.set(issue.id)

  function onKeyDown(event: KeyboardEvent<HTMLElement>) {
    if (isDragging()) return
    const next = cardToward(event.key, event.currentTarget)
    if (next || event.key === 'Enter') event.preventDefault()
    if (event.key === 'Enter') open()
    next?.focus()
  }

  const place =
    index === undefined ? {} : ({ position: 'absolute', top: index * CARD_HEIGHT } as const)
  return (
    <div
      ref={drag.innerRef}
      {...drag.draggableProps}
      {...drag.dragHandleProps}
      id={`card-${issue.id}`}
      className={index === undefined ? 'card lifted' : 'card'}
      style={{ height: CARD_HEIGHT, ...place, ...drag.draggableProps.style }}
      role="button"
      tabIndex={isTabStop ? 0 : -1}
      aria-current={isOpen}
      onClick={(event) => event.defaultPrevented || open()}
      onKeyDown={onKeyDown}
    >
      <div className={visitor ? 'face visited' : 'face'} style={visitor && tinted(visitor.hue)}>
        <div className="line">
          <PriorityIcon priority={issue.priority} />
          <span className="code">#{codeOf(issue.id)}</span>
          {people && <Avatars people={people} />}
        </div>
        <p className={issue.title ? 'title' : 'title muted'}>{issue.title || 'Untitled'}</p>
        <div className="line">
          <TeamIcon team={team} />
          <span className="owner">{team?.name ?? 'No team'}</span>
          <span className={`kind ${issue.kind.toLowerCase()}`}>{issue.kind}</span>
        </div>
      </div>
    </div>
  )
}
