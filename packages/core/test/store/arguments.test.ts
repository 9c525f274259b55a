import {
  createHistory,
  createStore,
  derive,
  ImmutableMap,
  ImmutableSet,
  ImmutableVector,
  List,
  opaque,
  produce,
  shallowEqual,
  SortedSet,
  view,
} from 'varve'
import { SegVec } from 'varve/buffers'
import { connectReduxDevtools, mountDevtools } from 'varve/devtools'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { codeOf } from '../draft/checks'

describe('subscribe', () => {
  it.each([
    ['a cursor', (store) => store.at()],
    ['a derivation', (store) => derive([store], (rows) => rows)],
    ['a view', (store) => view(store).map((n) => n)],
  ])('takes options after a listener, on %s', (_, sourceOf) => {
    const store = createStore(ImmutableVector.of(1))
    const [all, sized] = [[], []]
    const source = sourceOf(store)
    source.subscribe((now, before) => all.push(`${before.join()}>${now.join()}`), {
      immediate: true,
    })
    source.subscribe((now) => sized.push(now.join()), { equals: (a, b) => a.size === b.size })
    store.update((d) => d.replace(0, 2))
    store.update((d) => d.push(3))
    expect([all, sized]).toEqual([['1>1', '1>2', '2>2,3'], ['2,3']])
  })

  it('hears of each new value when it has options but no selector', () => {
    const store = createStore([1])
    const listener = vi.fn()
    store.subscribe(listener, {})
    store.set([1])
    expect(listener).toHaveBeenCalledOnce()
  })

  it('refuses what is no function at the call, and the store goes on working', () => {
    const store = createStore(0)
    const select = (n) => n
    const calls = [
      () => store.subscribe(),
      () => store.subscribe({ next() {} }),
      () => store.subscribe('count', select),
      () => store.subscribe(null, { immediate: true }),
      () => store.subscribe(select, true),
      () => store.subscribe(select, undefined, { immediate: true }),
      () => store.subscribe(select, select, { equals: true }),
      () => store.onCommit({}),
    ]
    expect(calls.map(codeOf)).toEqual(calls.map(() => 'invalid-argument'))
    store.set(1)
    expect(store.get()).toBe(1)
  })
})

describe('shallowEqual', () => {
  const [a, b] = [{ id: 1 }, { id: 2 }]
  const byId = (x, y) => x.id - y.id
  const entries = (rows) => rows.map((row) => [row.id, row])

  it.each([
    ['a vector', ImmutableVector.from],
    ['a list', List.from],
    ['a map', (rows) => ImmutableMap.from(entries(rows))],
    ['a set', ImmutableSet.from],
    ['a buffer', SegVec.from],
    ['a native Map', (rows) => new Map(entries(rows))],
    ['a native Set', (rows) => new Set(rows)],
  ])('compares the members of %s by identity and in order', (_, from) => {
    const others = [[a, b], [b, a], [a], [a, { ...b }]]
    const answers = others.map((rows) => shallowEqual(from([a, b]), from(rows)))
    expect(answers).toEqual([true, false, false, false])
    expect(shallowEqual(from([a]), [a])).toBe(false)
  })

  it('tells classes and orders apart, and does not look into drafts or opaque values', () => {
    const vector = ImmutableVector.of(a)
    expect(shallowEqual(vector, List.of(a))).toBe(false)
    expect(shallowEqual(SortedSet.from([a], byId), SortedSet.from([a], byId))).toBe(true)
    expect(shallowEqual(SortedSet.from([], byId), SortedSet.from([]))).toBe(false)
    expect(shallowEqual(opaque(new Set()), opaque(new Set()))).toBe(false)
    produce(vector, (draft) => void expect(shallowEqual(draft, vector)).toBe(false))
  })
})

it.each([
  ['fireImmediately', (options) => createStore(0).subscribe(() => {}, options)],
  ['equalityFn', (options) => createStore(0).subscribe(String, () => {}, options)],
  ['lable', (options) => createStore(0).set(1, options)],
  ['from', (options) => SortedSet.of(1).range(options)],
  ['autoFreeze', (options) => produce({}, () => {}, options)],
  ['depth', (options) => mountDevtools(createStore(0), options)],
  ['trace', (options) => connectReduxDevtools(createStore(0), options)],
  ['frezee', (options) => createStore({}, options)],
])('warns of the unknown option %s', (name, call) => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  call({})
  call({ [name]: true })
  expect(warn.mock.calls).toEqual([[expect.stringContaining(`no option "${name}"`)]])
})

describe('a mistaken write', () => {
  const store = createStore({ rows: ImmutableVector.of(1), byId: ImmutableMap.of([1, { n: 0 }]) })

  it.each([
    [() => store.update({ rows: [] }), 'must be a function, not object'],
    [() => createHistory(store.get()), 'createHistory takes a store or a cursor'],
    [() => store.at('rows', '0').set(2), 'index "0" is not an integer'],
    [() => store.at('byId', '1', 'n').set(2), '[byId, "1"] is missing'],
    [() => store.at('byId', 2).update(() => {}), 'cannot edit undefined at [byId, 2]'],
    [() => store.at('byId', 2).begin(), 'cannot edit undefined at [byId, 2]'],
  ])('names its cause: %s', (write, cause) => {
    expect(write).toThrow(cause)
  })

  it('warns of an updater that is given to set, but not of a stored callback', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    onTestFinished(() => warn.mockRestore())
    const store = createStore({ count: 0, onDone: null })
    store.at('onDone').set(() => {})
    expect(warn).not.toHaveBeenCalled()
    store.at('count').set((count) => count + 1)
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('use update()'))
  })
})
