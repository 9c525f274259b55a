<script>
  import { getContext } from 'svelte'
  import { toSvelteStore } from 'varve/svelte'

  const { show } = $props()
  const all = toSvelteStore(getContext('store'))
</script>

<h1>{show($all.title)}</h1>
{#each $all.rows as row (row)}<p>{row}</p>{/each}
