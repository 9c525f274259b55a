import {
  Cloud,
  CloudAlert,
  CloudCheck,
  CloudOff,
  CloudUpload,
  Eye,
  Menu,
  Plus,
  Redo2,
  Search,
  Undo2,
} from 'lucide-react'
import { useStore } from 'varve/react'
import { canEdit } from '../state/address'
import { connection, network, setPaused } from '../state/connection'
import { renameTeam } from '../state/edits'
import { others } from '../state/people'
import { board, history, ui } from '../state/store'
import { Avatars } from './icons'
import { startIssue } from './navigation'
import { SharedText } from './SharedText'

const NETWORK_ICONS = {
  Connecting: Cloud,
  Saving: CloudUpload,
  Saved: CloudCheck,
  Offline: CloudOff,
  'Not syncing': CloudAlert,
}

function Heading() {
  const team = useStore(ui.at('team'))
  if (!team) return <h1>All issues</h1>
  return (
    <h1>
      <SharedText
        key={team}
        aria-label="Team name"
        rows={1}
        spellCheck={false}
        text={board.at('teams', team, 'name')}
        onEdit={(name) => renameTeam(team, name.replaceAll('\n', ''))}
      />
    </h1>
  )
}

function SearchField() {
  const search = ui.at('search')
  return (
    <label className="search">
      <Search />
      <input
        id="search"
        type="search"
        aria-label="Search"
        placeholder="Search issues"
        autoComplete="off"
        value={useStore(search)}
        onChange={(event) => search.set(event.target.value)}
      />
    </label>
  )
}

function NetworkSign() {
  const state = useStore(network)
  const isPaused = useStore(connection.at('isPaused'))
  const Icon = NETWORK_ICONS[state]
  return (
    <button
      className="network"
      data-state={state}
      title={isPaused ? 'Go online' : 'Work offline'}
      onClick={() => setPaused(!isPaused)}
    >
      <Icon />
      {state}
    </button>
  )
}

function OfflineBanner() {
  const isOffline = useStore(network) === 'Offline'
  const isPaused = useStore(connection.at('isPaused'))
  return (
    <div role="status">
      {isOffline && (
        <p className="offline">
          <span>
            <b>{isPaused ? 'You are working offline.' : 'The server is out of reach.'}</b>{' '}
            {canEdit
              ? 'Edits are kept on this device, and sent when you are back.'
              : 'This is the board as you last saw it.'}
          </span>
          {isPaused && <button onClick={() => setPaused(false)}>Go online</button>}
        </p>
      )}
    </div>
  )
}

function EditButtons() {
  const [canUndo, canRedo] = useStore(history, (steps) => [steps.canUndo, steps.canRedo] as const)
  return (
    <>
      <button
        className="icon"
        aria-label="Undo"
        title="Undo (Ctrl+Z)"
        aria-disabled={!canUndo}
        onClick={history.undo}
      >
        <Undo2 />
      </button>
      <button
        className="icon"
        aria-label="Redo"
        title="Redo (Ctrl+Shift+Z)"
        aria-disabled={!canRedo}
        onClick={history.redo}
      >
        <Redo2 />
      </button>
      <button className="primary" aria-label="New issue" onClick={() => startIssue()}>
        <Plus />
        <span>New issue</span>
      </button>
    </>
  )
}

export function Toolbar() {
  const people = useStore(others)
  return (
    <>
      <header className="toolbar">
        <button className="icon menu" aria-label="Teams and people" popoverTarget="sidebar">
          <Menu />
        </button>
        <Heading />
        <Avatars people={people.values()} />
        <NetworkSign />
        <div className="tools">
          <SearchField />
          {canEdit ? (
            <EditButtons />
          ) : (
            <span className="read-only">
              <Eye />
              View only
            </span>
          )}
        </div>
      </header>
      <OfflineBanner />
    </>
  )
}
