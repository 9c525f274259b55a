<script>
  import { untrack } from 'svelte'
  import { useStore } from 'varve/svelte'

  const { use, arg } = $props()
  const { source, select, equals, show } = untrack(() => use)
  const value = useStore(() => source(arg), select && ((all) => select(all, arg)), equals)
</script>

{show(value.current)}
