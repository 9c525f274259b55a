import { createHistory, createStore } from 'varve'
import { emptyBoard, type Status } from '../model/board'

/** What everyone shares. */
export const board = createStore(emptyBoard)

/** What only this window knows. */
export const ui = createStore({
  search: '',
  /** The id of the team whose issues are shown, or '' for all. */
  team: '',
  /** The one column that a narrow window shows. */
  column: 'To do' as Status,
  notice: null as { text: string; canUndo?: boolean } | null,
})

export const notify = (text: string) => ui.at('notice').set({ text })

/** Other people's edits are external writes, so they are no steps here. */
export const history = createHistory(board, {
  mergeWithin: 1000,
  onConflict: (_error, { label }) =>
    notify(`“${label}” was skipped, since someone else has changed that since.`),
})

// The offer to undo is for one step, and must not outlast it.
history.subscribe(() => ui.get().notice?.canUndo && ui.at('notice').set(null))
