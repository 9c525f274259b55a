// For React, and for Preact through its compat layer.
import { memo } from 'react'
import { createStoreContext, useStore } from 'varve/react'

export const Reader = memo(({ use: { source, select, equals, show }, arg }) => (
  <p>{show(useStore(source(arg), select && ((all) => select(all, arg)), equals))}</p>
))

export const List = ({ ids, use }) =>
  useStore(ids).map((id) => <Reader key={id} use={use} arg={id} />)

export function Items({ store }) {
  const { rows, byId } = useStore(store)
  return (
    <>
      {Array.from(rows, (row) => (
        <p key={row}>{row}</p>
      ))}
      {Array.from(byId, ([id, n]) => (
        <p key={id}>{`${id}=${n}`}</p>
      ))}
    </>
  )
}

const Context = createStoreContext()

function Provided({ show }) {
  const { title, rows } = Context.useStore()
  return (
    <main>
      <h1>{show(title)}</h1>
      {Array.from(rows, (row) => (
        <p key={row}>{row}</p>
      ))}
    </main>
  )
}

export const Page = ({ store, show }) => (
  <Context.Provider store={store}>
    <Provided show={show} />
  </Context.Provider>
)
