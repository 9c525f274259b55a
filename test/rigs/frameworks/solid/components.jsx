// For Solid 1 and Solid 2 alike.
import { createContext, For, untrack, useContext } from 'solid-js'
import { useStore } from 'varve/solid'

export function Reader(props) {
  const { source, select, equals, show } = untrack(() => props.use)
  const value = useStore(
    () => source(props.arg),
    select && ((all) => select(all, props.arg)),
    equals,
  )
  return <p>{show(value())}</p>
}

export function List(props) {
  const ids = useStore(() => props.ids)
  return <For each={ids()}>{(id) => <Reader use={props.use} arg={id} />}</For>
}

export function Items(props) {
  const rows = useStore(
    () => props.store.at('rows'),
    (rows) => [...rows],
  )
  const ids = useStore(
    () => props.store.at('byId'),
    (byId) => [...byId.keys()],
  )
  function Entry(entry) {
    const n = useStore(() => props.store.at('byId', entry.id))
    return <p>{`${entry.id}=${n()}`}</p>
  }
  return (
    <>
      <For each={rows()}>{(row) => <p>{row}</p>}</For>
      <For each={ids()}>{(id) => <Entry id={id} />}</For>
    </>
  )
}

const Context = createContext()
const Provider = Context.Provider ?? Context

function Provided(props) {
  const state = useStore(useContext(Context))
  return (
    <main>
      <h1>{props.show(state().title)}</h1>
      <For each={[...state().rows]}>{(row) => <p>{row}</p>}</For>
    </main>
  )
}

export const Page = (props) => (
  <Provider value={untrack(() => props.store)}>
    <Provided show={props.show} />
  </Provider>
)
