import { createHistory, createStore } from 'varve'

export function setup(initial, options?) {
  const store = createStore(initial)
  const conflicts = []
  const history = createHistory(store, { onConflict: (error) => conflicts.push(error), ...options })
  const edit = (recipe, label?) => store.update((draft) => void recipe(draft), label)
  const feed = (recipe) => history.ignore(() => edit(recipe))
  const states = () => history.get().entries.map(({ state }) => state)
  const labels = () =>
    history
      .get()
      .entries.slice(1)
      .map(({ label }) => label)
  return { store, history, conflicts, edit, feed, states, labels }
}

export const times = (length, make) => Array.from({ length }, (_, index) => make(index))
