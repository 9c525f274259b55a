import { Layers } from 'lucide-react'
import type { ReactNode } from 'react'
import { useStore } from 'varve/react'
import { boardName, canEdit } from '../state/address'
import { teamSizes } from '../state/columns'
import { board, ui } from '../state/store'
import { count, TeamIcon } from './icons'
import { People } from './People'

function Filter({ team, size, children }: { team: string; size: number; children: ReactNode }) {
  const isChosen = useStore(ui.at('team')) === team
  return (
    <button
      className="filter"
      aria-pressed={isChosen}
      popoverTarget="sidebar"
      popoverTargetAction="hide"
      onClick={() => ui.at('team').set(team)}
    >
      {children}
      <span className="count">{count(size)}</span>
    </button>
  )
}

/** Always shown in a wide window, and a popover in a narrow one. */
export function Sidebar() {
  const teams = useStore(board.at('teams'))
  const sizes = useStore(teamSizes)
  const total = useStore(board.at('issues'), (issues) => issues.size)
  return (
    <nav className="sidebar" id="sidebar" popover="auto" aria-label="Board">
      <div className="brand">
        <img src="/favicon.svg" alt="" width={28} height={28} />
        <span>
          <b>Varve Board</b>
          <small>{boardName}</small>
        </span>
      </div>
      <Filter team="" size={total}>
        <Layers />
        <span>All issues</span>
      </Filter>
      <h2>Teams</h2>
      {Array.from(teams.values(), (team) => (
        <Filter key={team.id} team={team.id} size={sizes.get(team.id) ?? 0}>
          <TeamIcon team={team} />
          <span>{team.name}</span>
        </Filter>
      ))}
      <h2>Here now</h2>
      <People />
      <dl className="keys">
        <dt>Search</dt>
        <dd>
          <kbd>/</kbd>
        </dd>
        {canEdit && (
          <>
            <dt>New issue</dt>
            <dd>
              <kbd>N</kbd>
            </dd>
            <dt>Lift or drop a card</dt>
            <dd>
              <kbd>Space</kbd>
            </dd>
          </>
        )}
      </dl>
    </nav>
  )
}
