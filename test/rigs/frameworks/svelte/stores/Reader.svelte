<script>
  import { untrack } from 'svelte'
  import { toSvelteStore } from 'varve/svelte'

  const { use, arg } = $props()
  const { source, select, equals, show } = untrack(() => use)
  const value = toSvelteStore(() => source(arg), select && ((all) => select(all, arg)), equals)
</script>

{show($value)}
