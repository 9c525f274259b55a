<script>
  import { toSvelteStore } from 'varve/svelte'

  const { store, field } = $props()
  const text = toSvelteStore(() => store.at('form', field))
  const form = toSvelteStore(() => store.at('form'))
</script>

<input bind:value={$text} />
<input bind:value={$form.title} />
{#each $form.tags as tag}<input bind:value={tag.text} />{/each}
