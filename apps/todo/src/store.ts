import { createHistory, createStore, derive, ImmutableMap, view } from 'varve'
import { connectReduxDevtools, mountDevtools } from 'varve/devtools'

export interface Todo {
  title: string
  done: boolean
}

export const FILTERS = { all: 'All', active: 'Active', done: 'Done' }
export type Filter = keyof typeof FILTERS

export const store = createStore({
  todos: ImmutableMap.empty<string, Todo>(),
  filter: 'all' as Filter,
})

export const actions = store.actions({
  add(draft, id: string, title: string) {
    draft.todos.set(id, { title, done: false })
    if (draft.filter === 'done') draft.filter = 'all'
  },
  rename(draft, id: string, title: string) {
    const todo = draft.todos.get(id)
    if (todo) todo.title = title
  },
  toggle(draft, id: string) {
    const todo = draft.todos.get(id)
    if (todo) todo.done = !todo.done
  },
  remove(draft, id: string) {
    draft.todos.delete(id)
  },
  clearDone(draft) {
    draft.todos.retain((todo) => !todo.done)
  },
  show(draft, filter: Filter) {
    draft.filter = filter
  },
})

// Undo and saving cover this cursor alone, so a change of filter is neither a step nor stored.
export const todos = store.at('todos')
export const history = createHistory(todos)

export const activeCount = view(todos)
  .filter((todo) => !todo.done)
  .count()
export const doneCount = view(todos)
  .filter((todo) => todo.done)
  .count()

/** A selector's result is compared by its members, so renaming a todo leaves the list alone. */
export const shownIds = ({ todos, filter }: ReturnType<typeof store.get>) =>
  [...todos]
    .filter(([, { done }]) => filter === 'all' || done === (filter === 'done'))
    .map(([id]) => id)

const EMPTY_TEXT = { all: 'Nothing to do yet.', active: 'All done.', done: 'Nothing is done yet.' }
export const emptyText = derive([store.at('filter')], (filter) => EMPTY_TEXT[filter])

mountDevtools(store, { name: 'todo' })
connectReduxDevtools(store, { name: 'todo' })
