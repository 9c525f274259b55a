import { addTodo } from '../editing'
import { finishPage } from '../page'
import { problem, status, STATUS_TEXT } from '../saving'
import {
  actions,
  activeCount,
  doneCount,
  emptyText,
  history,
  shownIds,
  store,
  type Filter,
} from '../store'
import { bind, find } from './dom'
import { showRows } from './list'

// From the store to the page.

store.subscribe(shownIds, showRows, { immediate: true })
bind(store.at('filter'), (filter) => {
  find<HTMLInputElement>(`#filters [value=${filter}]`).checked = true
})
bind(emptyText, (text) => (find('#empty').textContent = text))
bind(activeCount, (count) => (find('#left').textContent = `${count} left`))
bind(doneCount, (count) => (find('#clear').ariaDisabled = String(count === 0)))
bind(history, ({ canUndo, canRedo }) => {
  find('#undo').ariaDisabled = String(!canUndo)
  find('#redo').ariaDisabled = String(!canRedo)
})
bind(status, (state) => {
  find('#status').textContent = STATUS_TEXT[state]
  find('#status').className = state
})
bind(problem, (text) => (find('#problem').textContent = text))

// From the page to the store.

find('#add').onsubmit = addTodo
find('#filters').onchange = ({ target }) =>
  actions.show((target as HTMLInputElement).value as Filter)
find('#clear').onclick = () => actions.clearDone()
find('#undo').onclick = () => history.undo()
find('#redo').onclick = () => history.redo()

finishPage()
