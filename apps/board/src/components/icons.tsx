// The small signs that stand for a status, a priority, a team or a person.
import type { CSSProperties } from 'react'
import { PRIORITIES, STATUSES, type Issue, type Status, type Team } from '../model/board'
import type { Person } from '../state/people'

export const tinted = (hue: number) => ({ '--hue': hue }) as CSSProperties

export const count = (number: number) => number.toLocaleString('en')

/** A ring that fills as the work goes on. */
export function StatusIcon({ status }: { status: Status }) {
  const stage = STATUSES.indexOf(status)
  return (
    <svg className={`status-icon stage-${stage}`} viewBox="0 0 16 16" aria-hidden>
      <circle cx="8" cy="8" r="6.25" pathLength="16" />
      <circle cx="8" cy="8" r="2" pathLength="4" transform="rotate(-90 8 8)" />
      {status === 'Done' && <path d="m5.2 8.2 2 2 3.6-4.2" />}
    </svg>
  )
}

export function PriorityIcon({ priority }: { priority: Issue['priority'] }) {
  const level = PRIORITIES.indexOf(priority)
  return (
    <svg className="priority-icon" viewBox="0 0 16 16" role="img">
      <title>{`${priority} priority`}</title>
      {priority === 'Urgent' ? (
        <>
          <rect className="urgent" x="1" y="1" width="14" height="14" rx="4" />
          <path d="M8 4.5v4M8 11.4v.1" />
        </>
      ) : (
        [5, 8, 12].map((height, bar) => (
          <rect
            key={bar}
            x={2 + bar * 4.5}
            y={14 - height}
            width="3"
            height={height}
            rx="1"
            opacity={bar <= level ? 1 : 0.25}
          />
        ))
      )}
    </svg>
  )
}

export const TeamIcon = ({ team }: { team: Team | undefined }) => (
  <span className="team-icon" style={team && tinted(team.hue)} />
)

export const nameOf = (person: Person) => person.name.trim() || 'Guest'

export function Avatar({ person }: { person: Person }) {
  const name = nameOf(person)
  const initials = name.split(/\s+/, 2).map(([first]) => first)
  return (
    <span className="avatar" style={tinted(person.hue)} role="img" aria-label={name} title={name}>
      {initials.join('').toUpperCase()}
    </span>
  )
}

const MOST_AVATARS = 3

export function Avatars({ people }: { people: Iterable<Person> }) {
  const all = [...people]
  return (
    <span className="avatars">
      {all.slice(0, MOST_AVATARS).map((person, index) => (
        <Avatar key={index} person={person} />
      ))}
      {all.length > MOST_AVATARS && (
        <span className="avatar more">+{all.length - MOST_AVATARS}</span>
      )}
    </span>
  )
}
