// @vitest-environment jsdom
import { act, cleanup, fireEvent, render, screen } from '@testing-library/react'
import { memo, StrictMode, version } from 'react'
import { createHistory, createStore, derive, ImmutableVector, view } from 'varve'
import { createStoreContext, useStore } from 'varve/react'
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'
import { countSubscriptions } from '../../../test/count-subscriptions'

let consoleError
beforeEach(() => {
  consoleError = vi.spyOn(console, 'error').mockImplementation(() => {})
})
afterEach(() => {
  cleanup()
  const complaints = consoleError.mock.calls
  vi.restoreAllMocks()
  expect(complaints).toEqual([])
})

it('runs on the React major that this project is for', () => {
  expect(version.split('.')[0]).toBe(process.env.REACT_MAJOR ?? '19')
})

describe('useStore', () => {
  it('renders only the row that changed, and subscribes once for an inline cursor', () => {
    const subscriptions = countSubscriptions()
    const store = createStore({ rows: ImmutableVector.of('a', 'b', 'c') })
    const renders = [0, 0, 0]
    function Row({ index }) {
      renders[index]++
      return useStore(store.at('rows', index))
    }
    const { container } = render([0, 1, 2].map((index) => <Row key={index} index={index} />))
    act(() => store.update((d) => d.rows.replace(1, 'x')))
    act(() => store.update((d) => d.rows.replace(1, 'y')))
    expect(container.textContent).toBe('ayc')
    expect(renders).toEqual([1, 3, 1])
    expect(subscriptions.made).toBe(3)
  })

  it.each([
    ['filters', (rows) => rows.filter((n) => n > 1)],
    ['maps', (rows) => rows.map((n) => Math.max(n, 1))],
    ['slices', (rows) => rows.slice(1)],
  ])('renders again only for other items when a selector %s a collection', (_, select) => {
    const store = createStore({ rows: ImmutableVector.of(1, 2, 3), ticks: 0 })
    let renders = 0
    function Rows() {
      renders++
      return useStore(store, (state) => select(state.rows)).last()
    }
    const { container } = render(<Rows />)
    act(() => store.at('ticks').set(1))
    act(() => store.at('rows', 0).set(0))
    expect(renders).toBe(1)
    act(() => store.at('rows', 2).set(4))
    expect([renders, container.textContent]).toEqual([2, '4'])
  })

  it('follows a cursor to another path and to another store', () => {
    const [first, second] = [createStore(['a', 'b']), createStore(['c', 'd'])]
    const Cell = ({ store, index }) => useStore(store.at(index))
    const { container, rerender } = render(<Cell store={first} index={0} />)
    rerender(<Cell store={first} index={1} />)
    expect(container.textContent).toBe('b')
    rerender(<Cell store={second} index={1} />)
    act(() => second.at(1).set('e'))
    expect(container.textContent).toBe('e')
  })

  it.each([
    ['an array', (s) => [s.a, s.b]],
    ['an object', (s) => ({ a: s.a })],
  ])('takes an inline selector that builds %s', (_, select) => {
    const subscriptions = countSubscriptions()
    const store = createStore({ a: 1, b: 2, c: 3 })
    const results = []
    const Reader = () => void results.push(useStore(store, (s) => select(s)))
    const { rerender } = render(<Reader />)
    act(() => store.at('c').set(4))
    expect(results).toHaveLength(1)
    rerender(<Reader />)
    expect(results[1]).toBe(results[0])
    act(() => store.at('a').set(5))
    expect(results.slice(2)).toEqual([select({ a: 5, b: 2 })])
    expect(subscriptions.made).toBe(1)
  })

  it('does not loop on a selector whose results are never equal, or on an inline view', () => {
    const store = createStore({ rows: ImmutableVector.of(1, 2) })
    let renders = 0
    function Reader() {
      renders++
      const nested = useStore(store, (s) => [{ size: s.rows.size }])
      const even = useStore(view(store.at('rows')).filter((n) => n % 2 === 0))
      const total = useStore(derive([store], (s) => ({ sum: s.rows.reduce((a, b) => a + b) })))
      return `${nested[0].size} ${even.join('')} ${total.sum}`
    }
    const { container } = render(<Reader />)
    act(() => store.update((d) => d.rows.push(4)))
    expect([container.textContent, renders]).toEqual(['3 24 7', 2])
  })

  it('uses the props that the selector has in this render, and a custom equality', () => {
    const store = createStore({ a: 10, b: 20 })
    const Reader = ({ name }) =>
      useStore(
        store,
        (s) => s[name],
        (x, y) => Math.abs(x - y) < 5,
      )
    const { container, rerender } = render(<Reader name="a" />)
    act(() => store.at('a').set(12))
    expect(container.textContent).toBe('10')
    rerender(<Reader name="b" />)
    expect(container.textContent).toBe('20')
  })

  it('unmounts a row whose item a timer deletes, with no error', async () => {
    const store = createStore({ byId: { a: { text: 'A' }, b: { text: 'B' } } })
    const Row = memo(({ id }) => useStore(store, (s) => s.byId[id].text))
    const Rows = () =>
      useStore(store, (s) => Object.keys(s.byId)).map((id) => <Row key={id} id={id} />)
    const { container } = render(<Rows />)
    await act(async () => {
      await new Promise((resolve) => setTimeout(resolve))
      store.update((d) => delete d.byId.a)
    })
    expect(container.textContent).toBe('B')
  })

  it('under StrictMode runs a recipe once, makes one undo step and leaves no listener', () => {
    const subscriptions = countSubscriptions()
    const store = createStore({ n: 0 })
    const history = createHistory(store)
    const recipe = vi.fn((d) => d.n++)
    const Counter = () => (
      <button onClick={() => store.update(recipe)}>{useStore(store.at('n'))}</button>
    )
    const { unmount } = render(<Counter />, { wrapper: StrictMode })
    fireEvent.click(screen.getByText('0'))
    expect(screen.getByRole('button').textContent).toBe('1')
    expect(recipe).toHaveBeenCalledTimes(1)
    act(() => void history.undo())
    expect([screen.getByRole('button').textContent, history.get().canUndo]).toEqual(['0', false])
    unmount()
    history.dispose()
    expect(subscriptions.live).toBe(0)
  })
})

describe('createStoreContext', () => {
  const { Provider, useStore: useCount, useStoreApi } = createStoreContext()

  it('gives each subtree its own store, and renders no component that only writes', () => {
    let buttonRenders = 0
    function Add({ name }) {
      buttonRenders++
      const store = useStoreApi()
      return <button aria-label={name} onClick={() => store.update((d) => d.n++)} />
    }
    const Count = () => `${useCount((s) => s.n)}/${useCount().n} `
    const { container } = render(
      ['left', 'right'].map((name) => (
        <Provider key={name} store={createStore({ n: 0 })}>
          <Add name={name} />
          <Count />
        </Provider>
      )),
    )
    fireEvent.click(screen.getByLabelText('right'))
    expect([container.textContent, buttonRenders]).toEqual(['0/0 1/1 ', 2])
  })

  it('says so when there is no provider', () => {
    function Orphan() {
      try {
        return useStoreApi() && null
      } catch (error) {
        return `${error.code}: ${error.message}`
      }
    }
    expect(render(<Orphan />).container.textContent).toMatch(/^missing-provider: .*<Provider/)
  })
})
