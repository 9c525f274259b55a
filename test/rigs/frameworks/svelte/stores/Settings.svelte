<script>
  import { toSvelteStore } from 'varve/svelte'

  const { store, assigns } = $props()
  const form = toSvelteStore(() => store.at('form'))
  const flag = toSvelteStore(() => store.at('flag'))
  const log = toSvelteStore(() => store.at('log'))
  // svelte-ignore state_referenced_locally
  if (assigns) $log = [...$log, 'new']
  else log.update((lines) => [...lines, 'new'])
</script>

<p>
  <input type="checkbox" bind:checked={$flag} />
  <input type="checkbox" bind:checked={$form.flag} />
</p>
