import { createStore, ImmutableVector, serialize } from 'varve'
import { Notes } from './notes'

// A server component, which uses `varve` and hands its state to the client as text.
export default async function Page({ searchParams }) {
  const { user } = await searchParams
  const store = createStore({ user, theme: 'light', notes: ImmutableVector.of('first') })
  store.update((draft) => draft.notes.push('</script>'))
  return <Notes state={serialize(store.get())} />
}
