// @vitest-environment jsdom
import { Activity, startTransition, useLayoutEffect, useState } from 'react'
import { renderToString } from 'react-dom/server'
import { createHistory, createStore, derive, ImmutableVector, view } from 'varve'
import { ConcurrentStore, useStore } from 'varve/concurrent'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { countSubscriptions } from '../../../test/count-subscriptions'
import { mount, Show } from './app'
import { createRoot, finishWork, flushSync, mayPause, work } from './scheduler'

describe.each([
  ['cursors', (store) => (index) => store.at('rows', index)],
  ["a view's entries", (store) => view(store.at('rows')).map((n) => n).at],
])('among rows that read %s', (_, createSourceAt) => {
  function mountRows() {
    const store = createStore({ rows: ImmutableVector.from(Array(50).fill(0)) })
    const sourceAt = createSourceAt(store)
    const renders = []
    const rows = Array.from({ length: 50 }, (_, index) => (
      <Show key={index} name={index} of={sourceAt(index)} renders={renders} />
    ))
    const app = mount(store, rows)
    const edit = (index) => store.at('rows', index).set(1)
    renders.length = 0
    return { app, edit, renders }
  }

  it('renders only the row that was edited, once, at any priority', async () => {
    const { edit, renders } = mountRows()
    for (const [index, run] of [flushSync, startTransition, startTransition, flushSync].entries()) {
      run(() => edit(index))
      await finishWork()
    }
    expect(renders).toEqual([0, 1, 2, 3])
  })

  it('renders no other row for an urgent edit during a transition', async () => {
    const { app, edit, renders } = mountRows()
    await app.begin(() => edit(0))
    flushSync(() => edit(1))
    expect(app.screen()).toMatch(/^0 1 0 /)
    await app.end()
    expect(app.screen()).toMatch(/^1 1 0 /)
    expect(new Set(renders)).toEqual(new Set([0, 1]))
  })
})

it('wakes a reader that only the replay changes, and no other', async () => {
  const store = createStore({ side: 'left', left: 0, right: 0, other: 0 })
  const renders = []
  const app = mount(
    store,
    ['left', 'right', 'other'].map((key) => (
      <Show key={key} name={key} of={store.at(key)} renders={renders} />
    )),
  )
  await app.begin(() => store.at('side').set('right'))
  renders.length = 0
  flushSync(() => store.update((draft) => void draft[draft.side]++))
  expect(app.screen()).toBe('1 0 0')
  await app.end()
  expect(app.screen()).toBe('0 1 0')
  expect(renders).not.toContain('other')
})

it('shows an urgent write that changed nothing in the store', async () => {
  const store = createStore({ tab: 'a' })
  const app = mount(store, <Show of={store.at('tab')} />)
  await app.begin(() => store.at('tab').set('b'))
  expect(app.screen()).toBe('a')
  flushSync(() => store.at('tab').set('b'))
  expect(app.screen()).toBe('b')
})

it('does not let a stream of transitions starve', async () => {
  const store = createStore({ n: 0 })
  function Slow() {
    mayPause()
    return <i>{useStore(store.at('n'))}</i>
  }
  const app = mount(store, [<Slow key={1} />, <Slow key={2} />, <Slow key={3} />])
  for (let n = 1; n <= 20; n++) {
    startTransition(() => store.at('n').set(n))
    await work(1)
  }
  expect(Number(app.screen().split(' ')[0])).toBeGreaterThan(10)
})

it('runs a selector once for an edit, and keeps an equal result', () => {
  const store = createStore({ a: 0, b: 0 })
  const select = vi.fn(({ a }) => [a])
  const results = new Set()
  function Reader() {
    results.add(useStore(store, select))
    results.add(useStore(store, ({ a }) => [a]))
  }
  const app = mount(store, <Reader />)
  flushSync(() => store.at('b').set(1))
  app.render(store, <Reader />)
  expect([results.size, select.mock.calls.length]).toEqual([2, 2])
})

it("renders once for an edit that a selector's result never equals", async () => {
  const store = createStore({ n: 0 })
  const renders = []
  const app = mount(store, <Show of={store} select={({ n }) => [[n]]} renders={renders} />)
  for (const run of [flushSync, startTransition]) {
    run(() => store.update((draft) => void draft.n++))
    await finishWork()
  }
  expect([app.screen(), renders.length]).toEqual(['2', 3])
})

it('takes a view that is made inline', async () => {
  const store = createStore({ rows: ImmutableVector.of(1, 2) })
  const Inline = () => <i>{useStore(view(store.at('rows')).map((n) => n * 2)).join()}</i>
  const app = mount(store, <Inline />)
  await app.begin(() => store.update(({ rows }) => void rows.push(3)))
  flushSync(() => store.update(({ rows }) => void rows.unshift(0)))
  expect(app.screen()).toBe('0,2,4')
  await app.end()
  expect(app.screen()).toBe('0,2,4,6')
})

it('shows what was written while the provider mounted', () => {
  const store = createStore({ inRender: 0, inEffect: 0 })
  function Writer() {
    useState(() => store.at('inRender').set(1))
    useLayoutEffect(() => store.at('inEffect').set(2), [])
  }
  const reader = <Show key="reader" of={store} select={Object.values} />
  expect(mount(store, [reader, <Writer key="writer" />]).screen()).toBe('1,2')
})

it('follows the provider to another store, and keeps the state of its children', async () => {
  const [first, second] = [createStore({ n: 1 }), createStore({ n: 10 })]
  const Reader = ({ store }) => <i>{`${useState(store)[0] === first} ${useStore(store).n}`}</i>
  const app = mount(first, <Reader store={first} />)
  await app.begin(() => first.at('n').set(2))
  app.render(second, <Reader store={second} />)
  await app.begin(() => second.at('n').set(11))
  flushSync(() => second.update((draft) => void (draft.n *= 2)))
  expect(app.screen()).toBe('true 20')
  await app.end()
  expect(app.screen()).toBe('true 22')
})

it('lets go of states that have left the screen', async () => {
  const store = createStore({ big: {}, rows: [0, 0] })
  const first = derive([store.at('rows')], (rows) => rows[0])
  mount(store, [<Show key={0} of={first} />, <Show key={1} of={store.at('rows', 1)} />])
  store.at('big').set({})
  const old = new WeakRef(store.get().big)
  startTransition(() => store.at('rows').set([1, 1]))
  await finishWork()
  for (let round = 0; round < 4; round++) {
    flushSync(() => store.at('big').set({}))
    await finishWork()
  }
  await new Promise((resolve) => setTimeout(resolve))
  globalThis.gc()
  expect(old.deref()).toBeUndefined()
})

describe('as the plain hook', () => {
  it('works outside a provider', () => {
    const store = createStore({ n: 1 })
    const container = document.createElement('div')
    flushSync(() => createRoot(container).render(<Show of={store.at('n')} />))
    flushSync(() => startTransition(() => store.at('n').set(2)))
    expect(container.textContent).toBe('2')
  })

  it('reads a history and a store with no provider at once, also beside a provided one', async () => {
    const [store, other] = [createStore({ n: 1 }), createStore({ n: 10 })]
    const history = createHistory(store)
    const both = derive([store.at('n'), history], (n, { canUndo }) => `${n}/${canUndo}`)
    const app = mount(store, [
      <Show key={0} of={history} select={({ canUndo }) => canUndo} />,
      <Show key={1} of={other.at('n')} />,
      <Show key={2} of={both} />,
    ])
    await app.begin(() => [store, other].forEach((each) => each.at('n').set(2)))
    expect(app.screen()).toBe('true 2 1/true')
    await app.end()
    expect(app.screen()).toBe('true 2 2/true')
  })

  it('lets a reader go from one kind of source to another', () => {
    const [store, other] = [createStore({ n: 1 }), createStore({ n: 10 })]
    const app = mount(store, null)
    for (const each of [store, other, store]) {
      app.render(store, <Show of={each.at('n')} />)
      flushSync(() => each.update((draft) => void draft.n++))
      expect(app.screen()).toBe(String(each.get().n))
    }
  })

  it('subscribes once to a source with no provider, and keeps an equal result', () => {
    const [store, other] = [createStore(0), createStore({ n: 1 })]
    const stop = vi.fn()
    const source = { get: other.get, subscribe: vi.fn(() => stop) }
    const results = new Set()
    const Reader = () => void results.add(useStore(source, ({ n }) => [n]))
    const app = mount(store, <Reader />)
    app.render(store, <Reader />)
    expect([results.size, source.subscribe.mock.calls.length]).toEqual([1, 1])
    app.unmount()
    expect(stop).toHaveBeenCalledOnce()
  })

  it.each(['visible', 'hidden'])(
    'follows a store with no provider under an <Activity> that starts %s',
    async (mode) => {
      const [store, other] = [createStore(0), createStore({ n: 1, unread: 1 })]
      const subscriptions = countSubscriptions()
      onTestFinished(() => void vi.restoreAllMocks())
      const renders = []
      const reader = <Show of={other} select={({ n }) => n} renders={renders} />
      const app = mount(store, <Activity mode={mode}>{reader}</Activity>)
      await finishWork()
      app.render(store, <Activity mode="hidden">{reader}</Activity>)
      for (const key of ['unread', 'n']) {
        other.at(key).set(2)
        await finishWork()
      }
      expect([app.screen(), renders.length, subscriptions.live]).toEqual(['2', 2, 1])
      app.unmount()
      expect(subscriptions.live).toBe(0)
    },
  )

  it('renders on a server', () => {
    const store = createStore({ n: 1 })
    const page = (
      <ConcurrentStore store={store}>
        <Show of={derive([store.at('n')], (n) => n + 1)} />
      </ConcurrentStore>
    )
    expect(renderToString(page)).toBe('<i>2</i>')
  })
})

it.each([[undefined], [{}], [createStore({ n: 1 }).at('n')]])('refuses %o as a store', (store) => {
  expect(() => renderToString(<ConcurrentStore store={store} />)).toThrow('needs a store')
})
