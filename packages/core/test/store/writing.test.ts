import { createStore, ImmutableMap, ImmutableVector } from 'varve'
import { describe, expect, it, vi } from 'vitest'
import { codeOf, expectNoDrafts } from '../draft/checks'

const makeStore = () =>
  createStore({
    count: 0,
    user: { name: 'a', tags: ['x'] },
    rows: ImmutableVector.of({ n: 0 }, { n: 1 }),
    byId: ImmutableMap.from([['k', { n: 0 }]]),
    native: new Map([[1, { n: 0 }]]),
  })

describe('a store', () => {
  it('has methods that work when taken off it', () => {
    const { get, set, update, subscribe, at, batch, begin, actions } = createStore({ n: 0 })
    const listener = vi.fn()
    subscribe(listener)
    batch(() => {
      set({ n: 1 })
      update((d) => d.n++)
      at('n').set(get().n + 1)
      const { draft, commit } = begin()
      draft.n++
      commit()
      actions({ add: (d, by) => (d.n += by) }).add(10)
    })
    expect(listener.mock.calls).toEqual([[{ n: 14 }, { n: 0 }]])
  })

  it('reports each commit with its label and arguments', () => {
    const store = createStore({ n: 0 })
    const commits = []
    store.onCommit((commit) => commits.push(commit))
    store.actions({ add: (d, by) => (d.n += by) }).add(2)
    store.update((d) => d.n++, 'step')
    store.update(() => {}, 'nothing')
    store.at('n').set(9, { label: 'load', origin: 'external' })
    expect(commits).toEqual([
      { label: 'add', args: [2], previous: { n: 0 }, state: { n: 2 } },
      { label: 'step', previous: { n: 2 }, state: { n: 3 } },
      { label: 'load', origin: 'external', previous: { n: 3 }, state: { n: 9 } },
    ])
  })

  it('can hold a primitive', () => {
    const store = createStore(1)
    store.set(2)
    expect([store.get(), store.getInitial()]).toEqual([2, 1])
    expect(() => store.update((n) => n + 1)).toThrow(/a number.*set\(\)/)
  })
})

describe('a cursor', () => {
  const paths = [['user'], ['rows', 1], ['byId', 'k'], ['native', 1]]

  it.each(paths)('reads and writes through %s', (...path) => {
    const store = makeStore()
    const before = store.get()
    const cursor = store.at(...path)
    cursor.update((d) => (d.n = 5))
    expect(cursor.at('n').get()).toBe(5)
    cursor.at('n').set(6)
    expect(store.at(...path, 'n').get()).toBe(6)
    expect(before).toEqual(makeStore().get())
    const changed = Object.keys(before).filter((key) => before[key] !== store.get()[key])
    expect(changed).toEqual([path[0]])
    expect([cursor.root, cursor.path]).toEqual([store, path])
  })

  it('reads undefined on a missing path, and nothing from a prototype', () => {
    const store = makeStore()
    const missing = [
      ['rows', 9, 'n'],
      ['nope', 'x'],
      ['count', 'toFixed'],
      ['__proto__'],
      ['constructor'],
    ]
    expect(missing.map((path) => store.at(...path).get())).toEqual(missing.map(() => undefined))
  })

  it('adds a missing key, and appends one past the end', () => {
    const store = makeStore()
    store.at('user', 'age').set(undefined)
    store.at('user', '__proto__').set({ polluted: true })
    store.at('user', 'tags', 1).set('y')
    store.at('rows', 2).set({ n: 2 })
    store.at('byId', 'new').set({ n: 3 })
    const { user, rows, byId } = store.get()
    expect(Object.keys(user)).toEqual(['name', 'tags', 'age', '__proto__'])
    expect([user.polluted, user.tags, rows.size, byId.size]).toEqual([undefined, ['x', 'y'], 3, 2])
  })

  it('refuses a write below a missing path or far past the end, and changes nothing', () => {
    const store = makeStore()
    const before = store.get()
    expect(() => store.at('byId', 'gone', 'n').set(1)).toThrow('[byId, gone] is missing')
    expect(codeOf(() => store.at('__proto__', 'x').set(1))).toBe('missing-path')
    expect(codeOf(() => store.at('rows', 7).update(() => {}))).toBe('not-draftable')
    expect(() => store.at('rows', 7).set({})).toThrow(RangeError)
    expect(() => store.at('user', 'tags', -1).set('')).toThrow(RangeError)
    store.at('rows', 0, 'n').set(0)
    expect(store.get()).toBe(before)
  })
})

describe('a write inside a recipe', () => {
  it('joins the transaction', () => {
    const store = makeStore()
    const commits = vi.fn()
    store.onCommit(commits)
    const { bump } = store.actions({ bump: (d) => d.count++ })
    store.at('user').update((user) => {
      bump()
      bump()
      store.at('rows', 0).set({ n: user.tags })
      store.at('byId', 'new').set({ n: 7 })
      store.at('user', 'name').set('b')
      user.tags.push(user.name)
    }, 'outer')
    expect(commits.mock.calls.map(([{ label }]) => label)).toEqual(['outer'])
    const { count, rows, byId } = store.get()
    expect([count, rows.get(0).n, byId.get('new').n]).toEqual([2, ['x', 'b'], 7])
    expectNoDrafts(store.get())
  })

  it('is rolled back with it', () => {
    const store = makeStore()
    const before = store.get()
    const recipe = () => {
      store.at('count').set(1)
      throw new Error('stop')
    }
    expect(() => store.update(recipe)).toThrow('stop')
    expect(store.get()).toBe(before)
  })

  it('cannot leave half of its edits behind when its error is caught', () => {
    const store = makeStore()
    const { early, late } = store.actions({
      early: () => JSON.parse('{'),
      late: (d) => (d.count++, JSON.parse('{')),
    })
    store.update((d) => ((d.user.name = 'b'), void codeOf(early)))
    expect(() => store.update((d) => ((d.user.name = 'c'), void codeOf(late)))).toThrow(SyntaxError)
    expect([store.get().count, store.get().user.name]).toEqual([0, 'b'])
  })

  it("that replaces the recipe's own value is seen by its draft", () => {
    const store = createStore({ a: { n: 1 }, b: 1 })
    store.update((d) => {
      d.b = 5
      store.set({ a: { n: 2 }, b: 2 })
      d.a.n++
    })
    store.at('a').update((a) => {
      store.at('a').set({ n: a.n * 10 })
      a.n++
    })
    expect(store.get()).toEqual({ a: { n: 31 }, b: 2 })
  })

  it("that replaces a joined recipe's own value is seen by that draft too", () => {
    const store = createStore({ form: { n: 5 } })
    const form = store.at('form')
    store.update(() =>
      form.update((d) => {
        form.set({ n: 0 })
        d.n++
      }),
    )
    expect(form.get()).toEqual({ n: 1 })
  })

  it('to another store takes the current value of a draft', () => {
    const [store, other] = [makeStore(), createStore({})]
    store.update((d) => {
      d.user.name = 'b'
      other.update((o) => (o.user = d.user))
      d.user.name = 'c'
    })
    expect([other.get().user.name, store.get().user.name]).toEqual(['b', 'c'])
  })
})

describe('begin', () => {
  it('spans awaits, and shows nothing before the commit', async () => {
    const store = makeStore()
    const { draft, snapshot, commit } = store.at('rows').begin()
    draft.push({ n: 2 })
    const seen = snapshot()
    await null
    draft.get(2).n = 3
    store.at('count').set(1)
    expect(store.get().rows.size).toBe(2)
    commit()
    expect([seen.last().n, store.get().rows.last().n, store.get().count]).toEqual([2, 3, 1])
    expect([commit, snapshot, () => draft.size].map(codeOf)).toEqual(Array(3).fill('draft-ended'))
  })

  it('throws a conflict after another write to the same value, and can still be read', () => {
    const store = makeStore()
    const transaction = store.at('user').begin()
    transaction.draft.name = 'mine'
    store.at('user', 'name').set('theirs')
    expect(codeOf(transaction.commit)).toBe('conflict')
    expect([store.get().user.name, transaction.snapshot().name]).toEqual(['theirs', 'mine'])
    transaction.abort()
  })

  it("starts from a running recipe's edits, which are no conflict", () => {
    const store = makeStore()
    let transaction
    store.update((d) => {
      d.user.name = 'b'
      transaction = store.at('user').begin()
    })
    transaction.draft.name += 'c'
    transaction.commit()
    expect(store.get().user.name).toBe('bc')
  })

  it('drops its edits on abort', () => {
    const store = makeStore()
    const before = store.get()
    const transaction = store.begin()
    transaction.draft.count = 1
    transaction.abort()
    transaction.abort()
    expect(codeOf(transaction.commit)).toBe('draft-ended')
    expect(store.get()).toBe(before)
  })
})
