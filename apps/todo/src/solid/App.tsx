import { For } from 'solid-js'
import { useStore } from 'varve/solid'
import { addTodo } from '../editing'
import * as saving from '../saving'
import {
  actions,
  activeCount,
  doneCount,
  emptyText,
  FILTERS,
  history,
  shownIds,
  store,
  type Filter,
} from '../store'
import { Row } from './Row'

export function App() {
  const ids = useStore(store, shownIds)
  const filter = useStore(store.at('filter'))
  const steps = useStore(history)
  const status = useStore(saving.status)
  const problem = useStore(saving.problem)
  const empty = useStore(emptyText)
  const left = useStore(activeCount)
  const done = useStore(doneCount)

  return (
    <>
      <header>
        <h1>Todo</h1>
        <output id="status" aria-label="Save status" class={status()}>
          {saving.STATUS_TEXT[status()]}
        </output>
        <button aria-disabled={!steps().canUndo} onClick={() => history.undo()}>
          Undo
        </button>
        <button aria-disabled={!steps().canRedo} onClick={() => history.redo()}>
          Redo
        </button>
      </header>
      <p id="problem" role="alert">
        {problem()}
      </p>
      <div class="card">
        <form id="add" onSubmit={addTodo}>
          <input
            id="new"
            aria-label="New todo"
            placeholder="What needs doing?"
            autocomplete="off"
          />
          <button class="primary">Add</button>
        </form>
        <ul id="list" aria-label="Todos">
          <For each={ids()}>{(id) => <Row id={id} />}</For>
        </ul>
        <p id="empty">{empty()}</p>
        <footer>
          <output aria-label="Todos left">{left()} left</output>
          <div id="filters" role="radiogroup" aria-label="Show">
            <For each={Object.keys(FILTERS) as Filter[]}>
              {(value) => (
                <label>
                  <input
                    type="radio"
                    name="filter"
                    checked={filter() === value}
                    onChange={() => actions.show(value)}
                  />
                  {FILTERS[value]}
                </label>
              )}
            </For>
          </div>
          <button aria-disabled={done() === 0} onClick={() => actions.clearDone()}>
            Clear done
          </button>
        </footer>
      </div>
    </>
  )
}
