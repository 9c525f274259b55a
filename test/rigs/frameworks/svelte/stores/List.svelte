<script>
  import { toSvelteStore } from 'varve/svelte'
  import Reader from './Reader.svelte'

  const { ids, use } = $props()
  const shown = toSvelteStore(() => ids)
</script>

{#each $shown as id (id)}<Reader {use} arg={id} />{/each}
