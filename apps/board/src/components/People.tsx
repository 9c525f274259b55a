import { useStore } from 'varve/react'
import { codeOf } from '../model/board'
import { LONGEST_NAME, me, openIssue, others, type Person } from '../state/people'
import { board } from '../state/store'
import { Avatar, nameOf } from './icons'

function Other({ person }: { person: Person }) {
  const issue = useStore(board.at('issues', person.open ?? ''))
  return (
    <li>
      <button className="person" disabled={!issue} onClick={() => openIssue.set(person.open)}>
        <Avatar person={person} />
        <span>
          <b>{nameOf(person)}</b>
          <small>{issue ? `#${codeOf(issue.id)} ${issue.title}` : 'Looking at the board'}</small>
        </span>
      </button>
    </li>
  )
}

/** Who is here, and what each has open. */
export function People() {
  const self = useStore(me)
  const people = useStore(others)
  return (
    <ul className="people" aria-label="Here now">
      <li className="person">
        <Avatar person={self} />
        <span>
          <input
            aria-label="Your name"
            placeholder="Your name"
            maxLength={LONGEST_NAME}
            value={self.name}
            onChange={(event) => me.at('name').set(event.target.value)}
          />
          <small>You</small>
        </span>
      </li>
      {Array.from(people, ([client, person]) => (
        <Other key={client} person={person} />
      ))}
    </ul>
  )
}
