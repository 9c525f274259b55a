'use client'
import { useEffect, useState } from 'react'
import { createStore, deserialize } from 'varve'
import { persist, webStorage } from 'varve/persist'
import { createStoreContext, useStore } from 'varve/react'

const Context = createStoreContext()

function Note({ index }) {
  return <li>{useStore(Context.useStoreApi().at('notes', index))}</li>
}

function Board() {
  const store = Context.useStoreApi()
  const [user, theme, size] = Context.useStore(({ user, theme, notes }) => [
    user,
    theme,
    notes.size,
  ])
  useEffect(() => void (document.body.dataset.hydrated = 'yes'), [])
  return (
    <main>
      <h1>{`${user}, ${theme}`}</h1>
      <ul>
        {Array.from({ length: size }, (_, index) => (
          <Note key={index} index={index} />
        ))}
      </ul>
      <button onClick={() => store.update((draft) => draft.notes.push('added'))}>Add</button>
      <button onClick={() => store.at('theme').set('dark')}>Dark</button>
    </main>
  )
}

export function Notes({ state }) {
  const [store] = useState(() => {
    const store = createStore(deserialize(state))
    // This loads at once, so the store has moved on from the server's state before hydration.
    persist(store.at('theme'), { key: 'theme', storage: webStorage(() => localStorage) })
    return store
  })
  return (
    <Context.Provider store={store}>
      <Board />
    </Context.Provider>
  )
}
