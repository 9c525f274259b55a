<script>
  import { useStore } from 'varve/svelte'

  const { store } = $props()
  const all = useStore(() => store)
</script>

{#each all.current.rows as row (row)}<p>{row}</p>{/each}
{#each all.current.byId as [id, n] (id)}<p>{id}={n}</p>{/each}
