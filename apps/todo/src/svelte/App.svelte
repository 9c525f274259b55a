<script lang="ts">
  import { useBinding, useStore } from 'varve/svelte'
  import { addTodo } from '../editing'
  import * as saving from '../saving'
  import { actions, activeCount, doneCount, emptyText, FILTERS } from '../store'
  import { history, shownIds, store } from '../store'
  import Row from './Row.svelte'

  const ids = useStore(store, shownIds)
  const filter = useBinding(store.at('filter'))
  const steps = useStore(history)
  const status = useStore(saving.status)
  const problem = useStore(saving.problem)
  const empty = useStore(emptyText)
  const left = useStore(activeCount)
  const done = useStore(doneCount)
</script>

<header>
  <h1>Todo</h1>
  <output id="status" aria-label="Save status" class={status.current}>
    {saving.STATUS_TEXT[status.current]}
  </output>
  <button aria-disabled={!steps.current.canUndo} onclick={() => history.undo()}>Undo</button>
  <button aria-disabled={!steps.current.canRedo} onclick={() => history.redo()}>Redo</button>
</header>
<p id="problem" role="alert">{problem.current}</p>
<div class="card">
  <form id="add" onsubmit={addTodo}>
    <input id="new" aria-label="New todo" placeholder="What needs doing?" autocomplete="off" />
    <button class="primary">Add</button>
  </form>
  <ul id="list" aria-label="Todos">
    {#each ids.current as id (id)}
      <Row {id} />
    {/each}
  </ul>
  <p id="empty">{empty.current}</p>
  <footer>
    <output aria-label="Todos left">{left.current} left</output>
    <div id="filters" role="radiogroup" aria-label="Show">
      {#each Object.entries(FILTERS) as [value, name] (value)}
        <label><input type="radio" name="filter" {value} bind:group={filter.current} />{name}</label>
      {/each}
    </div>
    <button aria-disabled={done.current === 0} onclick={() => actions.clearDone()}>
      Clear done
    </button>
  </footer>
</div>
