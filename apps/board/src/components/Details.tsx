import { Trash2, X } from 'lucide-react'
import { useEffect, useRef, type ReactNode } from 'react'
import { useStore } from 'varve/react'
import { codeOf, KINDS, PRIORITIES, STATUSES, type Issue } from '../model/board'
import { canEdit } from '../state/address'
import { deleteIssue, editIssue, moveIssue } from '../state/edits'
import { openIssue, visitors } from '../state/people'
import { board } from '../state/store'
import { Avatars, nameOf, PriorityIcon, StatusIcon, TeamIcon } from './icons'
import { closeIssue } from './navigation'
import { SharedText } from './SharedText'

interface ChoiceProps<T> {
  label: string
  icon: ReactNode
  value: T
  options: readonly T[]
  nameOf?(option: T): string | undefined
  onChoose(option: T): void
}

function Choice<T extends string>({
  label,
  icon,
  value,
  options,
  nameOf,
  onChoose,
}: ChoiceProps<T>) {
  return (
    <label className="choice">
      <span>{label}</span>
      {icon}
      <select
        aria-label={label}
        value={value}
        disabled={!canEdit}
        onChange={(event) => onChoose(event.target.value as T)}
      >
        {options.map((option) => (
          <option key={option} value={option}>
            {nameOf?.(option) ?? option}
          </option>
        ))}
      </select>
    </label>
  )
}

function Fields({ issue: { id, title, status, priority, owner, kind } }: { issue: Issue }) {
  const teams = useStore(board.at('teams'))
  return (
    <>
      <SharedText
        className="issue-title"
        aria-label="Title"
        placeholder="Issue title"
        rows={1}
        autoFocus={!title}
        text={board.at('issues', id, 'title')}
        onEdit={(text) => editIssue(id, 'title', text.replaceAll('\n', ' '))}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' || event.nativeEvent.isComposing) return
          event.preventDefault()
          document.getElementById('description')!.focus()
        }}
      />
      <div className="choices">
        <Choice
          label="Status"
          icon={<StatusIcon status={status} />}
          value={status}
          options={STATUSES}
          onChoose={(status) => moveIssue(id, status)}
        />
        <Choice
          label="Priority"
          icon={<PriorityIcon priority={priority} />}
          value={priority}
          options={PRIORITIES}
          onChoose={(priority) => editIssue(id, 'priority', priority)}
        />
        <Choice
          label="Owner"
          icon={<TeamIcon team={teams.get(owner)} />}
          value={owner}
          options={[...new Set([...teams.keys(), owner])]}
          nameOf={(id) => teams.get(id)?.name ?? 'No team'}
          onChoose={(owner) => editIssue(id, 'owner', owner)}
        />
        <Choice
          label="Type"
          icon={<span className={`kind-icon ${kind.toLowerCase()}`} />}
          value={kind}
          options={KINDS}
          onChoose={(kind) => editIssue(id, 'kind', kind)}
        />
      </div>
      <label htmlFor="description">Description</label>
      <SharedText
        id="description"
        placeholder={canEdit ? 'Add a description. Others can type here at the same time.' : ''}
        text={board.at('issues', id, 'description')}
        onEdit={(text) => editIssue(id, 'description', text)}
      />
    </>
  )
}

function Panel({ id }: { id: string }) {
  const issue = useStore(board.at('issues', id))
  const people = useStore(visitors, (byIssue) => byIssue.get(id))
  const panel = useRef<HTMLElement>(null)
  useEffect(() => {
    if (!panel.current!.contains(document.activeElement)) panel.current!.focus()
  }, [])

  function remove() {
    closeIssue()
    deleteIssue(id)
  }

  return (
    <aside className="details" aria-label="Issue" ref={panel} tabIndex={-1}>
      <header>
        <span className="code">#{codeOf(id)}</span>
        {people && (
          <span className="also-here">
            <Avatars people={people} />
            <span>
              {people.size > 1 ? `${people.size} others are` : `${nameOf(people.first()!)} is`} here
            </span>
          </span>
        )}
        {issue && canEdit && (
          <button className="icon" aria-label="Delete" title="Delete" onClick={remove}>
            <Trash2 />
          </button>
        )}
        <button className="icon" aria-label="Close" title="Close (Esc)" onClick={closeIssue}>
          <X />
        </button>
      </header>
      <div className="fields">
        {issue ? <Fields issue={issue} /> : <p className="empty">This issue has been deleted.</p>}
      </div>
    </aside>
  )
}

export function Details() {
  const id = useStore(openIssue)
  return id !== null && <Panel key={id} id={id} />
}
