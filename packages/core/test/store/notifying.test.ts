import { createStore } from 'varve'
import { describe, expect, it, vi } from 'vitest'
import { codeOf } from '../draft/checks'

function listen(source) {
  const heard = []
  source.subscribe((value, previous) => heard.push([previous, value]))
  return heard
}

describe('a selector', () => {
  it('fires when its result changes, comparing arrays and objects by their members', () => {
    const store = createStore({ a: 1, b: 1, c: 1 })
    const [pair, record] = [vi.fn(), vi.fn()]
    store.subscribe((s) => [s.a, s.b], pair)
    store.subscribe((s) => ({ a: s.a }), record)
    store.at('c').set(2)
    store.at('b').set(2)
    expect(pair.mock.calls).toEqual([
      [
        [1, 2],
        [1, 1],
      ],
    ])
    expect(record).not.toHaveBeenCalled()
  })

  it('takes its own equality, and can fire at once', () => {
    const store = createStore(0)
    const listener = vi.fn()
    store.subscribe((n) => n, listener, { equals: (a, b) => b - a < 2, immediate: true })
    for (const n of [1, 2, 3]) store.set(n)
    expect(listener.mock.calls).toEqual([
      [0, 0],
      [2, 0],
    ])
  })
})

describe('a round of notifications', () => {
  it('shows every listener every version in order when one of them writes', () => {
    const store = createStore(0)
    const first = listen(store)
    const readBack = []
    store.subscribe((n) => {
      if (n < 3) store.set(n + 1)
      readBack.push(store.get())
    })
    const last = listen(store)
    store.set(1)
    expect(first).toEqual([
      [0, 1],
      [1, 2],
      [2, 3],
    ])
    expect(last).toEqual(first)
    expect(readBack).toEqual([2, 3, 3])
  })

  it.each([1, 2])('stops an endless loop of %i listeners, and works afterwards', (count) => {
    const store = createStore(0)
    const stops = Array.from({ length: count }, () =>
      store.subscribe(() => store.set(store.get() + 1)),
    )
    expect(codeOf(() => store.set(1))).toBe('endless-loop')
    stops.forEach((stop) => stop())
    const [heard, reached] = [listen(store), store.get()]
    store.set(0)
    expect(heard).toEqual([[reached, 0]])
  })

  it('stops an endless loop through onCommit', () => {
    const store = createStore(0)
    store.onCommit(({ state }) => store.set(state + 1))
    expect(codeOf(() => store.set(1))).toBe('endless-loop')
  })

  it('goes on after a listener throws, then rethrows the first error', () => {
    const store = createStore(0)
    for (const message of ['first', 'second']) {
      store.subscribe(() => {
        throw new Error(message)
      })
    }
    const heard = listen(store)
    expect(() => store.set(1)).toThrow('first')
    expect([store.get(), heard]).toEqual([1, [[0, 1]]])
  })

  it('skips a listener that is removed or added during it', () => {
    const store = createStore({ n: 0 })
    const [removed, added] = [vi.fn(), vi.fn()]
    store.subscribe(() => {
      stop()
      store.at('n').subscribe(added)
    })
    const stop = store.at('n').subscribe(removed)
    store.set({ n: 1 })
    expect([removed.mock.calls, added.mock.calls]).toEqual([[], []])
  })

  it('treats one function subscribed twice as two subscriptions', () => {
    const store = createStore({ n: 0 })
    const listener = vi.fn()
    const stop = store.at('n').subscribe(listener)
    stop()
    store.at('n').subscribe(listener)
    store.at('n').subscribe(listener)
    stop()
    store.set({ n: 1 })
    expect(listener).toHaveBeenCalledTimes(2)
  })
})

describe('a batch', () => {
  it('commits each write and notifies once, also when nested', () => {
    const store = createStore(0)
    const heard = listen(store)
    const commits = []
    store.onCommit(({ state }) => commits.push([state, heard.length]))
    store.batch(() => {
      store.set(1)
      store.batch(() => store.set(2))
      store.set(store.get() + 1)
    })
    expect(commits).toEqual([
      [1, 0],
      [2, 0],
      [3, 0],
    ])
    expect(heard).toEqual([[0, 3]])
  })

  it('keeps and announces what was committed before an error', () => {
    const store = createStore(0)
    const heard = listen(store)
    expect(() => store.batch(() => (store.set(1), JSON.parse('{')))).toThrow(SyntaxError)
    expect(heard).toEqual([[0, 1]])
  })

  it('tells a listener that joined halfway of a change that the others never saw', () => {
    const store = createStore({ n: 0 })
    const early = listen(store.at('n'))
    let late
    store.batch(() => {
      store.at('n').set(1)
      late = listen(store.at('n'))
      store.at('n').set(0)
    })
    expect([early, late]).toEqual([[], [[1, 0]]])
  })
})
