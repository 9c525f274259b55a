import { createReadable, createStore, derive } from 'varve'
import { describe, expect, it, vi } from 'vitest'

describe('derive', () => {
  it('computes when it is read, and again only for other inputs', () => {
    const store = createStore({ a: 1, b: NaN, other: 0 })
    const compute = vi.fn((a, b) => [a, b])
    const pair = derive([store.at('a'), store.at('b')], compute)
    store.at('a').set(2)
    expect(compute).not.toHaveBeenCalled()
    const first = pair.get()
    store.at('other').set(1)
    expect(pair.get()).toBe(first)
    expect(compute.mock.calls).toEqual([[2, NaN]])
  })

  it('never mixes old and new inputs, and tells of a change once', () => {
    const store = createStore({ n: 1, copy: 1 })
    const double = derive([store.at('n')], (n) => n * 2)
    const compute = vi.fn((...inputs) => inputs.join())
    const listener = vi.fn()
    derive([store.at('n'), double, store.at('copy')], compute).subscribe(listener)
    store.set({ n: 2, copy: 2 })
    expect(compute).toHaveBeenCalledTimes(2)
    expect(listener.mock.calls).toEqual([['2,4,2', '1,2,1']])
  })

  it('follows several stores until it is unsubscribed', () => {
    const [a, b] = [createStore(1), createStore(5)]
    const compute = vi.fn(Math.max)
    const listener = vi.fn()
    const stop = derive([a, b], compute).subscribe(listener)
    a.set(2)
    b.set(6)
    stop()
    a.set(9)
    expect(listener.mock.calls).toEqual([[6, 5]])
    expect(compute).toHaveBeenCalledTimes(3)
  })

  it.each([
    ['a store', (a) => a.at(), (n) => ({ n })],
    ['a cursor whose neighbour stays changed', (a) => a.at('n'), (n) => n],
  ])('ends on the present value after a batch takes back a write to %s', (_, source, valueOf) => {
    const [a, b] = [createStore({ n: 0 }), createStore(0)]
    const first = source(a).get()
    const sum = derive([source(a), b], (x, y) => (x.n ?? x) + y)
    const [heard, heardByStopped] = [[], []]
    sum.subscribe((value) => heard.push(value))
    const stop = sum.subscribe((value) => heardByStopped.push(value))
    a.batch(() => {
      source(a).set(valueOf(10))
      b.set(1)
      stop()
      a.at('other').set(1)
      source(a).set(first)
    })
    expect([heard, heardByStopped]).toEqual([[11, 1], [11]])
  })

  it('reads and watches a source once or twice, however many routes lead to it', () => {
    const get = vi.fn(() => 1)
    const watch = vi.fn(() => () => {})
    let top = createReadable(get, watch)
    for (let level = 0; level < 20; level++) top = derive([top, top], (x, y) => x + y)
    expect(top.get()).toBe(2 ** 20)
    expect(get).toHaveBeenCalledTimes(2)
    top.subscribe(() => {})
    expect(watch).toHaveBeenCalledTimes(1)
  })

  it('tries again after its function has thrown', () => {
    const store = createStore(1)
    const compute = vi.fn((n) => n * 2)
    const double = derive([store], compute)
    double.get()
    store.set(2)
    compute.mockImplementationOnce(() => {
      throw new Error('once')
    })
    expect(double.get).toThrow('once')
    expect(double.get()).toBe(4)
  })

  it('gives the result for the initial state, for hydration', () => {
    const store = createStore(1)
    const boxed = derive([store], (n) => ({ n }))
    const initial = boxed.getInitial()
    expect(boxed.get()).toBe(initial)
    store.set(2)
    expect(boxed.get()).toEqual({ n: 2 })
    expect(boxed.getInitial()).toBe(initial)
  })

  it('refuses what is not a list of readables and a function', () => {
    const store = createStore(1)
    for (const args of [[store, String], [[1], String], [[store]]]) {
      expect(() => derive(...args)).toThrow(/array of readables and a function/)
    }
  })
})
