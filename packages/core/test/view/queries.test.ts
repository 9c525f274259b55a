import { createStore, derive, flatten, ImmutableMap, ImmutableVector, SortedMap, view } from 'varve'
import { describe, expect, it, vi } from 'vitest'
import { range } from '../diff/random'

const itself = (value) => value
const vectorOf = (...items) => ImmutableVector.from(items)
const rowsOf = (...items) => view(createStore(vectorOf(...items)))

/** The values that a subscriber hears of. */
function heardFrom(readable) {
  const heard = []
  readable.subscribe((value) => heard.push(value?.toArray?.() ?? value))
  return heard
}

describe('join', () => {
  const pair = (row, user) => `${row}:${user}`

  it('follows entries that come, change and go, and a table that is missing', () => {
    const store = createStore({ users: ImmutableMap.of([1, 'a']) })
    const heard = heardFrom(rowsOf(1, 2).join(store.at('users'), itself, pair))
    store.at('users', 2).set('b')
    store.at('users', 3).set('c')
    store.update((draft) => void draft.users.delete(1))
    store.set({})
    expect(heard.map(String)).toEqual(['1:a,2:b', '1:undefined,2:b', '1:undefined,2:undefined'])
  })

  it('never combines an old row with a new entry', () => {
    const store = createStore({ rows: ImmutableMap.of(['k', 1]), users: ImmutableMap.of([0, 1]) })
    const combine = vi.fn(pair)
    const heard = heardFrom(view(store.at('rows')).join(store.at('users'), () => 0, combine))
    store.set({ rows: ImmutableMap.of(['k', 2]), users: ImmutableMap.of([0, 2]) })
    expect(combine.mock.calls).toEqual([
      [1, 1, 'k'],
      [2, 2, 'k'],
    ])
    expect(heard).toEqual([[['k', '2:2']]])
  })

  it("matches keys by a sorted map's own order", () => {
    const anyCase = (a, b) => a.toLowerCase().localeCompare(b.toLowerCase())
    const users = createStore(
      SortedMap.from(
        [...'abcdefg'].map((key) => [key, 0]),
        anyCase,
      ),
    )
    const heard = heardFrom(rowsOf(...'ABCDEFa', null).join(users, itself, (_, user) => user))
    users.at('a').set(1)
    expect(heard).toEqual([[1, 0, 0, 0, 0, 0, 1, undefined]])
  })

  it('is right after combine has thrown halfway through a commit', () => {
    const users = ImmutableMap.of([1, 'a'], [2, 'b'])
    const store = createStore({ rows: vectorOf(1), users })
    const live = view(store.at('rows')).join(store.at('users'), itself, (_, user) => user.at(0))
    live.get()
    store.set({ rows: vectorOf(1, 2), users: ImmutableMap.of([2, 'x']) })
    expect(live.get).toThrow(TypeError)
    store.at('users').set(users)
    expect([...live.get()]).toEqual(['a', 'b'])
  })
})

describe('sortBy', () => {
  it('orders by a comparator, which never sees a missing key', () => {
    const { compare } = new Intl.Collator('de')
    const names = rowsOf('Zürich', null, 'Ägeri', 'bern')
    expect([...names.sortBy(itself, { compare }).get()]).toEqual(['Ägeri', 'bern', 'Zürich', null])
    const backwards = names.sortBy([{ key: itself, compare, descending: true }])
    expect([...backwards.get()]).toEqual(['Zürich', 'bern', 'Ägeri', null])
  })

  it('reports a comparator that gives no number, or no consistent order', () => {
    expect(rowsOf(1, 2).sortBy(itself, { compare: (a, b) => a > b }).get).toThrow(/returned/)
    const store = createStore(ImmutableVector.from(range(100)))
    let sign = 1
    const live = view(store).sortBy(itself, { compare: (a, b) => (a - b) * sign })
    live.get()
    sign = -1
    store.set(store.get().remove(3))
    expect(live.get).toThrow(/consistent order/)
  })
})

describe('a parameter', () => {
  it('comes before the key of a map, and as one array for several', () => {
    const [a, b] = [createStore(1), createStore(2)]
    const rows = view(createStore(ImmutableMap.of(['k', 0])))
    expect(
      rows
        .map([a, b], (...all) => all)
        .get()
        .get('k'),
    ).toEqual([0, [1, 2], 'k'])
    expect(
      rowsOf(0)
        .map(a, (...all) => all)
        .get()
        .first(),
    ).toEqual([0, 1])
  })

  it('wakes nobody if the result stays, and once if the rows change along with it', () => {
    const store = createStore({ rows: vectorOf(1, 5), least: 2 })
    const large = view(store.at('rows')).filter(store.at('least'), (n, least) => n >= least)
    const heard = [large.slice(0, 1), large].map(heardFrom)
    store.at('least').set(3)
    store.set({ rows: vectorOf(7, 9), least: 8 })
    expect(heard).toEqual([[[9]], [[9]]])
  })

  it('has its initial value for hydration', () => {
    const store = createStore({ rows: vectorOf(1, 2, 3), least: 2 })
    const large = view(store.at('rows')).filter(store.at('least'), (n, least) => n >= least)
    const top = large.slice(0, 1)
    expect(top.getInitial()).toBe(top.get())
    store.at('least').set(3)
    expect([[...top.getInitial()], [...top.get()]]).toEqual([[2], [3]])
    expect([large.indexOf(3).getInitial(), large.indexOf(3).get()]).toEqual([1, 0])
  })

  it("is followed inside mapGroups, also through derive and when it is each group's own", () => {
    const store = createStore({ rows: vectorOf(1, 2, 3), weights: [1, 1] })
    const totals = view(store.at('rows'))
      .groupBy((n) => n % 2)
      .mapGroups((group, key) =>
        derive([group.sum(itself), store.at('weights', key)], (a, b) => a * b),
      )
    store.at('rows').set(vectorOf(1))
    const heard = heardFrom(totals.sortBy([]))
    store.at('weights', 1).set(10)
    store.at('rows').set(vectorOf(1, 2))
    store.at('weights', 0).set(100)
    expect(heard).toEqual([[10], [10, 2], [10, 200]])
    expect([...totals.getInitial().values()]).toEqual([4, 2])
  })

  it.each([
    ['a whole filter', itself],
    ['a window', (rows) => rows.slice(0, 3)],
  ])('for which the test throws leaves %s sound', (_, finish) => {
    const pattern = createStore('1')
    const matching = (n, text) => new RegExp(text).test(n)
    const heard = heardFrom(finish(rowsOf(1, 2, 12).filter(pattern, matching)))
    expect(() => pattern.set('(')).toThrow(SyntaxError)
    pattern.set('2')
    expect(heard).toEqual([[2, 12]])
  })
})

describe('slice', () => {
  it.each([[1], [1, 3], [-2], [0, -1], [3, 1], [1.9, 3.9], [2, Infinity]])(
    'counts (%d, %d) as an array does',
    (...bounds) => {
      const rows = rowsOf(...range(5))
      for (const live of [rows, rows.filter([], () => true)]) {
        expect([...live.slice(...bounds).get()]).toEqual(range(5).slice(...bounds))
      }
    },
  )

  it('keeps the type and order of a map', () => {
    const map = SortedMap.from(
      range(9, (n) => [n, n]),
      (a, b) => b - a,
    )
    const window = view(createStore(map)).slice(1, 3).get()
    expect(window).toBeInstanceOf(SortedMap)
    expect([...window.set(9, 9).keys()]).toEqual([9, 7, 6])
  })
})

describe('at', () => {
  function table() {
    const store = createStore({ rows: ImmutableMap.from(range(9, (n) => [n, n])), key: 1 })
    return { store, doubled: view(store.at('rows')).map((n) => n * 2) }
  }

  it('follows its parameter, and no longer the entry that it has left', () => {
    const { store, doubled } = table()
    const heard = heardFrom(doubled.at(store.at('key')))
    store.at('key').set(2)
    store.at('rows', 1).set(50)
    store.at('rows', 2).set(30)
    store.at('key').set(99)
    store.at('rows', 99).set(1)
    expect(heard).toEqual([4, 60, undefined, 2])
  })

  it('takes a tuple as a key, fixed or from parameters', () => {
    const rows = view(createStore(SortedMap.of([[1, 2], 'a'])))
    expect(rows.at([1, 2]).get()).toBe('a')
    expect(rows.at([createStore(1), createStore(2)]).get()).toBe('a')
    expect(rows.at([1, createStore(2)]).get()).toBe('a')
  })

  it('tells one who joined in a batch that the entry has gone back', () => {
    const { store, doubled } = table()
    heardFrom(doubled.at(0))
    let heard
    store.batch(() => {
      store.at('rows', 1).set(7)
      heard = heardFrom(doubled.at(1))
      store.at('rows', 1).set(1)
    })
    store.at('rows', 1).set(3)
    expect(heard).toEqual([2, 6])
  })

  it('keeps to its key when a batch takes back another that it has seen', () => {
    const { store, doubled } = table()
    const key = createStore(1)
    const heard = heardFrom(doubled.at(key))
    key.batch(() => {
      key.set(2)
      store.at('rows', 1).set(5)
      key.set(1)
    })
    store.at('rows', 1).set(6)
    expect(heard).toEqual([4, 10, 12])
  })

  it('tells the others when a listener throws, writes or unsubscribes', () => {
    const { store, doubled } = table()
    const gone = vi.fn()
    doubled.at(1).subscribe(() => {
      stop()
      store.at('rows', 2).set(9)
      throw new Error('faulty')
    })
    const stop = doubled.at(1).subscribe(gone)
    const heard = heardFrom(doubled.at(2))
    expect(() => store.at('rows').set(store.get().rows.set(1, 5).set(2, 5))).toThrow('faulty')
    store.at('rows', 2).set(5)
    expect(heard).toEqual([18, 10])
    expect(gone).not.toHaveBeenCalled()
  })
})

describe.each([
  ['id', 'uuid'],
  ['uuid', 'id'],
  ['uuid', 'code'],
])('indexOf finds rows by their %s, beside a store that goes by %s', (own, foreign) => {
  const optionsFor = (field) => (field === 'id' ? {} : { rowId: (row) => row[field] })
  const rows = createStore(vectorOf({ [own]: 'a' }, { [own]: 'b' }), optionsFor(own))
  const other = createStore({ key: 1, table: ImmutableMap.empty() }, optionsFor(foreign))
  const one = () => 1

  it.each([
    ['a parameter', () => view(view(rows).groupBy(one).at(other.at('key')))],
    [
      'a table',
      () =>
        view(rows)
          .join(other.at('table'), one, (row) => [row])
          .flatMap(itself),
    ],
    ['an input of derive', () => view(derive([other, rows], (_, list) => list))],
  ])('and holds %s', (_, chain) => {
    expect(chain().indexOf('b').get()).toBe(1)
  })

  it('inside mapGroups', () => {
    const places = view(rows)
      .filter(other, one)
      .groupBy(one)
      .mapGroups((group) => group.indexOf('b'))
    expect(places.get().get(1)).toBe(1)
  })
})

it('flatten follows the Readable that is held now, and none', () => {
  const [a, b, choice] = [createStore('a'), createStore('b'), createStore(0)]
  const live = flatten(derive([choice], (index) => [a, b, null][index]))
  const heard = heardFrom(live)
  a.set('a1')
  choice.set(1)
  a.set('a2')
  b.set('b1')
  choice.set(2)
  expect(heard).toEqual(['a1', 'b', 'b1', undefined])
  expect(live.getInitial()).toBe('a')
})

it('leaves no subscription behind', () => {
  let open = 0
  const tracked = (store) => ({
    get: store.get,
    subscribe(listener) {
      const stop = store.subscribe(listener)
      open++
      return () => (open--, stop())
    },
  })
  const [rows, key] = [createStore(vectorOf(1, 2)), createStore(0)]
  const chosen = flatten(derive([tracked(key)], () => view(tracked(rows))))
  const stop = view(chosen)
    .groupBy((n) => n % 2)
    .mapGroups((group) => group.slice(tracked(key)).count())
    .at(tracked(key))
    .subscribe(() => {})
  key.set(1)
  rows.set(vectorOf(3))
  expect(open).toBeGreaterThan(0)
  stop()
  expect(open).toBe(0)
})

it.each([
  [() => rowsOf().filter('text', itself), /parameter of filter must be a Readable/],
  [() => rowsOf().map(createStore(1)), /map needs a function/],
  [() => rowsOf().join(ImmutableMap.empty(), itself, itself), /join needs a Readable/],
  [() => rowsOf().join(rowsOf(), itself), /join needs a function/],
  [() => rowsOf().join(rowsOf(), itself, itself).get(), /keyBy/],
  [() => rowsOf().sortBy([{ key: 'name' }]), /function as the key/],
  [() => rowsOf().sortBy(itself, { compare: 'de' }), /comparator must be a function/],
  [() => rowsOf().sortBy(createStore(null)).get(), /list of/],
  [() => rowsOf().sortBy([{ key: itself }], { descending: true }), /in a rule/],
  [() => rowsOf().sortBy([itself]), /must be an object, such as { key }, but one is a function/],
  [() => rowsOf(true, 1).sortBy(itself).get(), /booleans are ordered only among themselves/],
  [() => rowsOf().groupBy(itself).filter(itself).mapGroups(itself), /directly after groupBy/],
  [() => view(createStore(new Map())).count().get(), /holds an instance of Map/],
  [() => rowsOf().join(createStore(new Set()), itself, itself).get(), /an instance of Set/],
  [() => rowsOf().slice('1'), /slice needs numbers/],
  [() => rowsOf().slice(createStore(NaN)).get(), /but got NaN/],
  [() => rowsOf('tag').flatMap(itself).get(), /returned "tag"/],
  [
    () =>
      view(createStore({ a: 1 }))
        .at('a')
        .get(),
    /holds an object/,
  ],
  [() => flatten(1), /flatten needs a Readable/],
  [() => flatten(createStore(1)).get(), /it holds 1/],
])('names what is wrong in %s', (misuse, message) => expect(misuse).toThrow(message))
