<script>
  import { useStore } from 'varve/svelte'
  import Reader from './Reader.svelte'

  const { ids, use } = $props()
  const shown = useStore(() => ids)
</script>

{#each shown.current as id (id)}<Reader {use} arg={id} />{/each}
