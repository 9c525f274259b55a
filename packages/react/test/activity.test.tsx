// @vitest-environment jsdom
import { act, cleanup, render } from '@testing-library/react'
import * as React from 'react'
import { createContext, memo, startTransition, Suspense, useContext, useState } from 'react'
import { createStore } from 'varve'
import { useStore } from 'varve/react'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { countSubscriptions } from '../../../test/count-subscriptions'

afterEach(() => {
  cleanup()
  vi.restoreAllMocks()
})

const { Activity } = React
const never = new Promise(() => {})
const Forever = () => {
  throw never
}

describe.runIf(Activity)('under <Activity>', () => {
  const Mode = createContext()

  /** Renders a tab, and notes its text as each change of mode is committed, before any effect. */
  function openTab(children, firstMode) {
    const tab = { committed: [] }
    function Tab() {
      const [mode, setMode] = useState(firstMode)
      const [waits, setWaits] = useState(false)
      const node = React.useRef()
      Object.assign(tab, { setMode, setWaits })
      React.useLayoutEffect(() => void tab.committed.push(node.current.textContent), [mode])
      return (
        <div ref={node}>
          <Mode value={mode}>
            <Activity mode={mode}>{children}</Activity>
          </Mode>
          <Suspense>{waits && <Forever />}</Suspense>
        </div>
      )
    }
    return Object.assign(tab, render(<Tab />, { wrapper: React.StrictMode }))
  }

  function createList() {
    const store = createStore({ a: { text: 'A' }, b: { text: 'B' } })
    // The context makes a row render on reveal, whether or not its list does.
    const Row = memo(({ id }) => useContext(Mode) && useStore(store, (rows) => rows[id].text))
    const List = () => useStore(store, Object.keys).map((id) => <Row key={id} id={id} />)
    return [store, <List />]
  }

  describe.each(['visible', 'hidden'])('that starts %s', (firstMode) => {
    it('reveals a list whose row was removed', () => {
      const [store, list] = createList()
      const tab = openTab(list, firstMode)
      act(() => tab.setMode('hidden'))
      act(() => {
        store.update((d) => delete d.a)
        tab.setMode('visible')
      })
      expect(tab.committed.at(-1)).toBe('B')
    })

    it('never shows an old value when a transition reveals it', async () => {
      const store = createStore('a')
      const Text = () => useStore(store)
      const tab = openTab(<Text />, firstMode)
      act(() => tab.setMode('hidden'))
      for (const text of ['b', 'a', 'c']) act(() => store.set(text))
      await act(async () => startTransition(() => tab.setMode('visible')))
      expect(tab.committed.at(-1)).toBe('c')
    })

    it('renders nothing for a change that it did not select, and leaves no listener', () => {
      const store = createStore({ shown: 1, other: 1 })
      const subscriptions = countSubscriptions()
      let renders = 0
      const Text = () => (renders++, useStore(store, (state) => state.shown))
      const tab = openTab(<Text />, firstMode)
      act(() => tab.setMode('hidden'))
      renders = 0
      act(() => store.at('other').set(2))
      expect([renders, subscriptions.live]).toEqual([0, 1])
      tab.unmount()
      expect(subscriptions.live).toBe(0)
    })
  })

  it('reveals a list whose row was removed in a transition that still waits', async () => {
    const [store, list] = createList()
    const tab = openTab(list, 'visible')
    act(() => tab.setMode('hidden'))
    await act(async () => {
      startTransition(() => {
        store.update((d) => delete d.a)
        tab.setWaits(true)
      })
      tab.setMode('visible')
    })
    expect(tab.committed.at(-1)).toBe('B')
  })
})

it('leaves no listener when it is unmounted behind a fallback', async () => {
  const subscriptions = countSubscriptions()
  const store = createStore('a')
  const Text = () => useStore(store)
  const page = (waits) => (
    <Suspense>
      <Text />
      {waits && <Forever />}
    </Suspense>
  )
  const { rerender, unmount } = render(page(false))
  await act(async () => rerender(page(true)))
  expect(subscriptions.live).toBe(1)
  unmount()
  expect(subscriptions.live).toBe(0)
})
