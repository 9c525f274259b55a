<script>
  import { useBinding } from 'varve/svelte'

  const { store, field } = $props()
  const text = useBinding(() => store.at('form', field))
  const form = useBinding(() => store.at('form'))
</script>

<input bind:value={text.current} />
<input bind:value={form.current.title} />
{#each form.current.tags as tag}<input bind:value={tag.text} />{/each}
