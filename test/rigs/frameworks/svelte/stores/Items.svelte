<script>
  import { toSvelteStore } from 'varve/svelte'

  const { store } = $props()
  const all = toSvelteStore(() => store)
</script>

{#each $all.rows as row (row)}<p>{row}</p>{/each}
{#each $all.byId as [id, n] (id)}<p>{id}={n}</p>{/each}
