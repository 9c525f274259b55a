<script>
  import { getContext } from 'svelte'
  import { useStore } from 'varve/svelte'

  const { show } = $props()
  const all = useStore(getContext('store'))
</script>

<h1>{show(all.current.title)}</h1>
{#each all.current.rows as row (row)}<p>{row}</p>{/each}
