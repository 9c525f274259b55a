// From the issues to the columns. An edit passes through each link for its own row alone.
import { createStore, derive, ImmutableVector, view } from 'varve'
import { codeOf, type Issue, type Status, type Team } from '../model/board'
import { board, ui } from './store'

export interface Card {
  readonly issue: Issue
  readonly team: Team | undefined
  readonly searchText: string
}

const issues = view(board.at('issues'))

const words = derive([ui.at('search')], (search) => search.toLowerCase().match(/[^\s#]+/g) ?? [])

const live = issues
  .join(
    board.at('teams'),
    (issue) => issue.owner,
    (issue, team): Card => {
      const { id, title, description, kind, priority } = issue
      const searchText = [codeOf(id), title, description, kind, priority, team?.name].join(' ')
      return { issue, team, searchText: searchText.toLowerCase() }
    },
  )
  .filter(
    [ui.at('team'), words],
    ({ issue, searchText }, [team, words]) =>
      (!team || issue.owner === team) && words.every((word) => searchText.includes(word)),
  )
  .groupBy((card) => card.issue.status)

/** The columns as they were when a drag began, so that others' edits move nothing under the hand. */
const held = createStore<ReturnType<typeof live.get> | null>(null)

export const holdColumns = () => held.set(live.get())
export const releaseColumns = () => held.set(null)
export const isDragging = () => held.get() !== null

export const columns = derive([live, held], (live, held) => held ?? live)

const noCards = ImmutableVector.empty<Card>()

export const cardsIn = (status: Status, all = columns.get()) => all.get(status) ?? noCards

export const teamSizes = issues.groupBy((issue) => issue.owner).map((group) => group.size)
