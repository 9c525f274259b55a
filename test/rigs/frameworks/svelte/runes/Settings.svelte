<script>
  import { useBinding } from 'varve/svelte'

  const { store } = $props()
  const form = useBinding(() => store.at('form'))
  const flag = useBinding(() => store.at('flag'))
  const log = useBinding(() => store.at('log'))
  log.current = [...log.current, 'new']
</script>

<p>
  <input type="checkbox" bind:checked={flag.current} />
  <input type="checkbox" bind:checked={form.current.flag} />
</p>
