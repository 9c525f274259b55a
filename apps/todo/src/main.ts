import { persist, webStorage } from 'varve/persist'
import { bind, find } from './dom'
import { showRows } from './list'
import { actions, activeCount, doneCount, history, store, todos, type Filter } from './store'

const STATUS_TEXT = { loading: 'Loading…', saving: 'Saving…', saved: 'Saved', error: 'Not saved' }
const EMPTY_TEXT = { all: 'Nothing to do yet.', active: 'All done.', done: 'Nothing is done yet.' }

const { status } = persist(todos, {
  key: 'varve-todo',
  storage: webStorage(() => localStorage),
  onError: (error) => (find('#problem').textContent = error.message),
})

// From the store to the page.

// The selector's result is compared by its members, so renaming a todo leaves the list alone.
store.subscribe(
  ({ todos, filter }) =>
    [...todos]
      .filter(([, { done }]) => filter === 'all' || done === (filter === 'done'))
      .map(([id]) => id),
  showRows,
  { immediate: true },
)
bind(store.at('filter'), (filter) => {
  find<HTMLInputElement>(`#filters [value=${filter}]`).checked = true
  find('#empty').textContent = EMPTY_TEXT[filter]
})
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
status.subscribe((_, previous) => {
  if (previous === 'error') find('#problem').textContent = ''
})

// From the page to the store.

find('#add').onsubmit = (event) => {
  event.preventDefault()
  const field = find<HTMLInputElement>('#new')
  const title = field.value.trim()
  // A random id, so that todos added in two tabs at once do not collide.
  if (title) actions.add(Math.random().toString(36).slice(2), title)
  field.value = ''
}
find('#filters').onchange = ({ target }) =>
  actions.show((target as HTMLInputElement).value as Filter)
find('#clear').onclick = () => actions.clearDone()
find('#undo').onclick = () => history.undo()
find('#redo').onclick = () => history.redo()

document.onkeydown = (event) => {
  const key = event.key.toLowerCase()
  if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== 'z' && key !== 'y')) return
  // Text that is still being typed has the browser's own undo.
  const field = event.target as HTMLInputElement
  if (field.matches('#new, textarea') && field.value !== field.defaultValue) return
  event.preventDefault()
  if (key === 'y' || event.shiftKey) history.redo()
  else history.undo()
}
