// Each edit is a plain transaction. None of them knows that the board is shared.
import { codeOf, type Issue, type Status } from '../model/board'
import { board, history, notify, ui } from './store'

const issues = board.at('issues')

const labelFor = (verb: string, id: string) => `${verb} #${codeOf(id)}`

const randomId = () =>
  Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => (byte % 32).toString(32)).join(
    '',
  )

/** Adds an issue at the top of a column, and gives its id. */
export function addIssue(status: Status): string {
  const id = randomId()
  const owner = ui.get().team || (board.get().teams.first()?.[0] ?? '')
  const issue: Issue = {
    id,
    title: '',
    description: '',
    status,
    priority: 'Medium',
    kind: 'Feature',
    owner,
  }
  issues.update((draft) => void draft.insert(0, id, issue), labelFor('Add', id))
  return id
}

export function editIssue<Field extends keyof Issue>(
  id: string,
  field: Field,
  value: Issue[Field],
) {
  issues.update(
    (draft) => {
      const issue = draft.get(id)
      if (issue) Object.assign(issue, { [field]: value })
    },
    labelFor(`Edit the ${field} of`, id),
  )
}

/** Puts an issue in a column, under another. With no other, or one that is gone, it goes on top. */
export function moveIssue(id: string, status: Status, under?: string) {
  const from = issues.get().rank(id)
  if (!from.found) return notify(`Someone has deleted #${codeOf(id)}.`)
  const above = under === undefined ? undefined : issues.get().rank(under)
  const gap = above?.found ? above.index + 1 : 0
  // A group, or moves in quick succession would be undone as one.
  const end = history.group(labelFor('Move', id))
  issues.update((draft) => {
    draft.get(id)!.status = status
    draft.move(id, gap > from.index ? gap - 1 : gap)
  })
  end()
}

export function deleteIssue(id: string) {
  issues.update((draft) => void draft.delete(id), labelFor('Delete', id))
  ui.at('notice').set({ text: `Deleted #${codeOf(id)}.`, canUndo: true })
}

export const renameTeam = (id: string, name: string) =>
  board.at('teams', id, 'name').set(name, `Rename the team ${id}`)
