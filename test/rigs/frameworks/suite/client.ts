// What every adapter does in a browser. Each framework brings these components:
//
//   Reader({ use, arg })  shows use.show(value), where the adapter is given use.source(arg),
//                         (value) => use.select(value, arg) and use.equals
//   List({ ids, use })    a Reader for each item of the Readable `ids`, which is its `arg`
//   Items({ store })      lists the vector `rows` and the map `byId`, as the manual says to
//   Page({ store, show }) provides the store to a child, which shows show(title) and the rows
//
// and a driver: render(name, props) gives { container, update(props), unmount() }, act(run) waits
// for the screen, and hydrate(container, props) starts Page and gives the function that stops it.
import { readFileSync } from 'node:fs'
import { createHistory, createStore, ImmutableMap, ImmutableVector, view } from 'varve'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { countSubscriptions } from '../../../count-subscriptions'
import { createPageStore, servedFile, textOf } from './page'
import { failOnComplaints } from './quiet'

export function describeInClient(name, { render, act, hydrate, selectsByProps = true }) {
  async function mount(component, props) {
    const { container, update, unmount } = await render(component, props)
    await act(() => {})
    return {
      text: () => textOf(container.textContent),
      update: (changed) => act(() => update({ ...props, ...changed })),
      unmount: () => act(unmount),
    }
  }
  const read = (use, arg = 0) => mount('Reader', { use: { show: String, ...use }, arg })
  const createTable = () =>
    createStore({ order: ['a', 'b', 'c'], byId: { a: { n: 1 }, b: { n: 2 }, c: { n: 3 } } })

  describe(name, () => {
    failOnComplaints()

    it('shows the value from the start, and each later one', async () => {
      const store = createStore({ n: 0 })
      store.at('n').set(1)
      const show = vi.fn(String)
      const { text } = await read({ source: () => store.at('n'), show })
      expect([text(), show.mock.calls[0]]).toEqual(['1', [1]])
      await act(() => store.at('n').set(2))
      expect(text()).toBe('2')
    })

    it('gives the snapshot itself', async () => {
      const store = createStore({ rows: ImmutableVector.of({ n: 1 }) })
      const { text } = await read({
        source: () => store.at('rows'),
        show: (rows) => String(rows === store.get().rows),
      })
      expect(text()).toBe('true')
    })

    it.each([
      ['a view', (store) => view(store).sum((n) => n), undefined, '7'],
      ['a history', createHistory, ({ canUndo }) => canUndo, 'true'],
    ])('reads %s', async (_, create, select, expected) => {
      const store = createStore(ImmutableVector.of(1, 2))
      const source = create(store)
      const { text } = await read({ source: () => source, select })
      await act(() => store.update((d) => void d.push(4)))
      expect(text()).toBe(expected)
    })

    it('follows a source that changes with props, and lets go of the old one', async () => {
      const subscriptions = countSubscriptions()
      const stores = [createStore(['a', 'b']), createStore(['c', 'd'])]
      const { text, update } = await read({ source: (arg) => stores[arg >> 1].at(arg & 1) })
      await update({ arg: 1 })
      expect(text()).toBe('b')
      await update({ arg: 3 })
      await act(() => stores[1].at(1).set('e'))
      expect([text(), subscriptions.live]).toEqual(['e', 1])
    })

    it('subscribes once for an inline cursor', async () => {
      const subscriptions = countSubscriptions()
      const store = createStore({ n: 0 })
      const { text, update } = await read({ source: () => store.at('n') })
      for (const arg of [1, 2]) {
        await update({ arg })
        await act(() => store.at('n').set(arg))
      }
      expect([text(), subscriptions.made]).toEqual(['2', 1])
    })

    it('takes a view that is made from props', async () => {
      const subscriptions = countSubscriptions()
      const store = createStore(ImmutableVector.of(1, 2))
      const source = (least) => view(store).filter((n) => n > least)
      const { text, update } = await read({ source, show: (rows) => rows.join('') })
      await update({ arg: 1 })
      await act(() => store.update((d) => void d.push(3)))
      expect([text(), subscriptions.live]).toEqual(['23', 1])
    })

    it('sleeps while a selector builds equal results', async () => {
      const store = createStore({ a: 1, b: 2, other: 3 })
      const show = vi.fn(String)
      const { text } = await read({ source: () => store, select: ({ a, b }) => [a, b], show })
      show.mockClear()
      await act(() => store.at('other').set(4))
      expect(show).not.toHaveBeenCalled()
      await act(() => store.at('a').set(5))
      expect(text()).toBe('5,2')
    })

    it('compares with the value that it shows, by a given equality', async () => {
      const store = createStore(10)
      const { text } = await read({ source: () => store, equals: (a, b) => Math.abs(a - b) < 5 })
      await act(() => store.set(13))
      expect(text()).toBe('10')
      await act(() => store.set(16))
      expect(text()).toBe('16')
    })

    it.runIf(selectsByProps)(
      'runs a selector again when the props that it reads change',
      async () => {
        const store = createStore(['a', 'b'])
        const { text, update } = await read({ source: () => store, select: (all, arg) => all[arg] })
        await update({ arg: 1 })
        expect(text()).toBe('b')
        await act(() => store.at(1).set('a'))
        expect(text()).toBe('a')
      },
    )

    it('wakes only the row that changed', async () => {
      const store = createTable()
      const show = vi.fn((row) => row.n)
      const use = { source: (id) => store.at('byId', id), show }
      const { text } = await mount('List', { ids: store.at('order'), use })
      show.mockClear()
      await act(() => store.at('byId', 'b', 'n').set(7))
      expect([text(), new Set(show.mock.calls.flat())]).toEqual(['173', new Set([{ n: 7 }])])
    })

    it('drops a removed row whose selector would throw, though the row hears first', async () => {
      const store = createTable()
      const use = { source: () => store, select: ({ byId }, id) => byId[id].n, show: String }
      const { text } = await mount('List', { ids: store.at('order'), use })
      await act(() =>
        store.update((d) => {
          delete d.byId.a
          d.order.shift()
        }),
      )
      expect(text()).toBe('23')
    })

    it('lists a vector and a map', async () => {
      const store = createStore({
        rows: ImmutableVector.of('a', 'b'),
        byId: ImmutableMap.from([['x', 1]]),
      })
      const { text } = await mount('Items', { store })
      await act(() =>
        store.update((d) => {
          d.rows.unshift('c')
          d.byId.set('y', 2)
        }),
      )
      expect(text()).toBe('cabx=1y=2')
    })

    it('leaves no subscription behind', async () => {
      const subscriptions = countSubscriptions()
      const store = createTable()
      const use = { source: (id) => store.at('byId', id, 'n'), show: String }
      const { unmount } = await mount('List', { ids: store.at('order'), use })
      expect(subscriptions.live).toBe(4)
      await act(() => store.at('order').set(['c']))
      expect(subscriptions.live).toBe(2)
      await unmount()
      expect(subscriptions.live).toBe(0)
    })

    it('gives each tree the store that is provided to it', async () => {
      const stores = [createPageStore('one'), createPageStore('two')]
      const pages = []
      for (const store of stores) pages.push(await mount('Page', { store, show: String }))
      await act(() => stores[1].at('title').set('new'))
      expect(pages.map(({ text }) => text())).toEqual(['oneab', 'newab'])
    })

    it('hydrates from the initial state, and then shows the present one', async () => {
      const container = document.body.appendChild(document.createElement('div'))
      container.innerHTML = readFileSync(servedFile(name), 'utf8')
      const heading = container.querySelector('h1')
      const store = createPageStore()
      store.set({ title: 'loaded', rows: ImmutableVector.of('c') })
      const show = vi.fn(String)
      let stop
      await act(async () => void (stop = await hydrate(container, { store, show })))
      onTestFinished(async () => {
        await act(stop)
        container.remove()
      })
      expect(show.mock.calls[0]).toEqual(['served'])
      expect(container.querySelector('h1')).toBe(heading)
      expect(textOf(container.innerHTML)).toBe('loadedc')
      await act(() => store.at('title').set('edited'))
      expect(textOf(container.innerHTML)).toBe('editedc')
    })
  })
}

/** An `act` for frameworks that draw by themselves, in a microtask or a timer. */
export async function actAndWait(run) {
  await run()
  await new Promise((resolve) => setTimeout(resolve))
}
