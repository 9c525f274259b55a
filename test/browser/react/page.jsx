// Components for react.test.ts. The React Compiler builds this file.
import { memo, useDeferredValue, useLayoutEffect, useState, useTransition } from 'react'
import { createRoot } from 'react-dom/client'
import { createStore, ImmutableVector } from 'varve'
import { useStore } from 'varve/react'

const store = createStore({ count: 0, text: 'ac', rows: ImmutableVector.of({ title: 'old' }) })

/** After each React commit: the different counts on the screen. More than one is a tear. */
const commits = []
/** How many readers had rendered in the background when each write came. */
const writes = []
let readersRendered = 0

Object.assign(window, { store, commits, writes })

function noteCommit() {
  const shown = [...document.querySelectorAll('.reader')].map((reader) => reader.textContent)
  commits.push([...new Set(shown)])
}

function renderSlowly() {
  const end = performance.now() + 4
  while (performance.now() < end);
  // The write lands when React next yields, which is in the middle of the list.
  if (++readersRendered === 20) {
    setTimeout(() => {
      writes.push(readersRendered)
      store.update((d) => d.count++)
    })
  }
}

const Reader = memo(function Reader() {
  'use no memo'
  const count = useStore(store.at('count'))
  renderSlowly()
  useLayoutEffect(noteCommit)
  return <i className="reader">{count}</i>
})

const readers = Array.from({ length: 50 }, (_, key) => <Reader key={key} />)

function WithTransition() {
  const [shown, setShown] = useState(false)
  const [, startTransition] = useTransition()
  return (
    <>
      <button onClick={() => startTransition(() => setShown(true))}>useTransition</button>
      {shown && readers}
    </>
  )
}

function WithDeferredValue() {
  const [wanted, setWanted] = useState(false)
  const shown = useDeferredValue(wanted)
  return (
    <>
      <button onClick={() => setWanted(true)}>useDeferredValue</button>
      {shown && readers}
    </>
  )
}

function Text() {
  const cursor = store.at('text')
  return <input value={useStore(cursor)} onChange={(event) => cursor.set(event.target.value)} />
}

function Titles({ index }) {
  const row = useStore(store.at('rows', index))
  const rows = useStore(store, (state) => state.rows)
  return <output>{`${row.title} ${rows.map((each) => each.title).join('+')}`}</output>
}

createRoot(document.getElementById('root')).render(
  <>
    <WithTransition />
    <WithDeferredValue />
    <Text />
    <Titles index={0} />
  </>,
)
