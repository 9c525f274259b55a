<script>
  import { setContext, untrack } from 'svelte'
  import Provided from './Provided.svelte'

  const { store, show } = $props()
  setContext('store', untrack(() => store))
</script>

<Provided {show} />
