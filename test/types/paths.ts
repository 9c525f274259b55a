import { createStore, ImmutableMap, ImmutableSet, ImmutableVector, type Cursor } from 'varve'
import { createStoreContext, useStore } from 'varve/react'
import { typeOf } from './expect-type'

interface Todo {
  title: string
  owner?: { name: string }
}

interface State {
  filter: 'all' | 'done'
  todos: ImmutableVector<Todo>
  byId: ImmutableMap<string, Todo>
  picked: ImmutableSet<string>
  record: Record<string, number>
  native: Map<number, Todo>
  pair: [string, number]
}

declare const initial: State
declare const index: number
const store = createStore(initial)

typeOf(store.at('filter').get()).is<'all' | 'done'>()
typeOf(store.at('todos', index)).is<Cursor<Todo | undefined>>()
typeOf(store.at('todos', 0, 'owner', 'name').get()).is<string | undefined>()
typeOf(store.at('byId').at('a', 'title').get()).is<string | undefined>()
typeOf(store.at('record', 'a').get()).is<number | undefined>()
typeOf(store.at('native', 1, 'title').get()).is<string | undefined>()
typeOf(store.at('picked', 'a').get()).is<string | undefined>()
typeOf(
  createStore(new Set([1]))
    .at(1)
    .get(),
).is<number | undefined>()
typeOf(store.at('pair', 1).get()).is<number>()

// A recipe runs only on a value that is there.
store.at('todos', index).update((todo) => (todo.title = 'a'))
store.at('todos', index).begin().draft.title = 'a'

// @ts-expect-error no such field
store.at('todo')
// @ts-expect-error no such field, further in
store.at('todos', 0, 'titel')
// @ts-expect-error a vector's keys are numbers
store.at('todos', 'size')
// @ts-expect-error this map's keys are strings
store.at('byId', 1)
// @ts-expect-error this set's members are strings
store.at('picked', 1)
// @ts-expect-error a string has no paths into it
store.at('filter', 'length')
// @ts-expect-error a value of the wrong type
store.at('filter').set('none')

store.subscribe(
  (state) => state.todos.size,
  (size, previous) => typeOf([size, previous]).is<number[]>(),
)

const context = createStoreContext<State>()

export function useEverything() {
  typeOf(useStore(store.at('todos', index, 'title'))).is<string | undefined>()
  typeOf(useStore(store, (state) => state.todos.size)).is<number>()
  typeOf(context.useStore((state) => state.filter)).is<'all' | 'done'>()
  typeOf(context.useStoreApi()).is<typeof store>()
}

export const completions = () => [
  store.at(/* filter todos byId picked record native pair */ 'filter'),
  store.at('todos', 0, /* title owner */ 'title'),
  store.at('byId', 'a').at('owner', /* name */ 'name'),
]
