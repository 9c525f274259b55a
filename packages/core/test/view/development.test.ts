import { afterEach, describe, expect, it, vi } from 'vitest'

afterEach(() => void vi.restoreAllMocks())

/** A new copy of the library, since each copy logs a warning only once. */
async function setUp(options?) {
  vi.resetModules()
  const { createStore, ImmutableMap, opaque, view } = await import('varve')
  const items = [{ n: 2 }, { n: 1 }]
  const store = createStore(
    { list: items, table: ImmutableMap.from(items.entries()), flag: false },
    options,
  )
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  return { store, list: view(store.at('list')), table: view(store.at('table')), opaque, warn }
}

const n = (row) => row.n
const copy = (row) => ({ ...row })

it.each([
  [({ list, store }) => list.sortBy(n, { descending: store.at('flag') }), 'Readable of a list'],
  [({ list }) => list.map(n).sortBy((a, b) => a - b), 'not a comparator'],
  [({ table }) => table.sortBy((a, b) => a.n - b.n), 'not a comparator'],
  [({ list }) => list.groupBy((row) => [row.n, 1]), 'groupBy got an array'],
  [({ list }) => list.keyBy((row) => new Date(row.n)), 'keyBy got a date'],
  [({ list }) => list.min(n, { compare: (a, b) => b - a }), 'min takes no options'],
])('warns of %s', async (chain, text) => {
  const given = await setUp()
  chain(given).get()
  expect(given.warn.mock.calls).toEqual([[expect.stringContaining(text)]])
})

it("does not warn of a sort by a map's keys", async () => {
  const { table, warn } = await setUp()
  table.sortBy((_, key) => key, { descending: true }).get()
  expect(warn).not.toHaveBeenCalled()
})

describe.each([
  ['join', ({ list, store }, make) => list.join(store.at('table'), n, make)],
  ['flatMap', ({ list }, make) => list.flatMap((row) => [make(row)])],
  ['map with a parameter', ({ list, store }, make) => list.map(store.at('flag'), make)],
])('a row that %s makes', (_, chain) => {
  it('cannot be written to', async () => {
    const row = chain(await setUp(), copy)
      .get()
      .first()
    expect(() => (row.n = 50)).toThrow(TypeError)
  })

  it('is not frozen if it is opaque, or if its store does not freeze', async () => {
    const given = await setUp()
    const chains = [
      chain(given, (row) => given.opaque(copy(row))),
      chain(await setUp({ freeze: false }), copy),
    ]
    expect(chains.map((rows) => Object.isFrozen(rows.get().first()))).toEqual([false, false])
  })
})

describe('a row that a map with no parameter makes', () => {
  it.each([0, 1])('can be written to, with a warning at the next change of row %d', async (at) => {
    const { store, list, warn } = await setUp()
    const copies = list.map(copy)
    copies.get()
    store.at('list', at, 'n').set(7)
    const row = copies.get().first()
    expect(warn).not.toHaveBeenCalled()
    row.n = 50
    store.at('list', at, 'n').set(8)
    copies.get()
    expect(warn.mock.calls).toEqual([[expect.stringContaining('was written to')]])
  })
})
