<script lang="ts">
  import { useStore } from 'varve/svelte'
  import { onTitleKey, saveTitle } from '../editing'
  import { actions, todos } from '../store'

  const { id }: { id: string } = $props()
  const title = useStore(() => todos.at(id, 'title'))
  const done = useStore(() => todos.at(id, 'done'))
</script>

<li>
  <input
    type="checkbox"
    checked={done.current}
    aria-label={title.current}
    onchange={() => actions.toggle(id)}
  />
  <textarea
    rows="1"
    aria-label="Title"
    spellcheck="false"
    data-id={id}
    value={title.current}
    onblur={saveTitle}
    onkeydown={onTitleKey}
  ></textarea>
  <button aria-label="Delete {title.current}" onclick={() => actions.remove(id)}>×</button>
</li>
