import { createStore, ImmutableMap, ImmutableSet, ImmutableVector } from 'varve'
import { keyValueStorage, persist, webStorage } from 'varve/persist'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import {
  codes,
  edit,
  loadTab,
  makeRows,
  memoryArea,
  memoryLog,
  reload,
  seed,
  storages,
} from './support'

/** A log that refuses, as Chromium does, what would take it past `quota` characters. */
function logWithQuota(quota) {
  const log = memoryLog()
  const used = () => (log.keys.get('app') ?? []).reduce((sum, { text }) => sum + text.length, 0)
  const limited = (method, kept) => async (key, record, last) => {
    if (kept() + record.text.length > quota) throw new DOMException('', 'QuotaExceededError')
    return log[method](key, record, last)
  }
  return { ...log, write: limited('write', () => 0), append: limited('append', used) }
}

it.each([
  ['maxLength', memoryLog, { maxLength: 20_000 }, /maxLength/],
  ['the quota', () => logWithQuota(20_000), {}, /quota: QuotaExceededError/],
])('saves again once data that passed %s is deleted', async (_, makeStorage, options, message) => {
  const storage = makeStorage()
  const tab = await loadTab(storage, { notes: [] }, options)
  const grow = Array(100).fill((d) => void d.notes.push('x'.repeat(1000)))
  await expect(edit(tab, ...grow)).rejects.toThrow(message)
  await edit(tab, (d) => void (d.notes = ['short']))
  expect([await reload(storage, null, options), tab.status.get()]).toEqual([
    { notes: ['short'] },
    'saved',
  ])
})

it.each(['load', 'save', 'dispose'])(
  'tries a %s again after the connection drops',
  async (moment) => {
    const storage = await seed(memoryLog(), { a: 1, b: 0 })
    const drop = () => {
      let failures = 2
      storage.before = () =>
        failures-- > 0 && Promise.reject(new Error('The connection is closing.'))
    }
    if (moment === 'load') drop()
    const tab = await loadTab(storage, { a: 0, b: 0 })
    if (moment !== 'load') {
      drop()
      tab.store.at('b').set(1)
    }
    if (moment === 'dispose') tab.dispose()
    await expect.poll(tab.status.get, { timeout: 20_000 }).toBe('saved')
    const expected = { a: 1, b: moment === 'load' ? 0 : 1 }
    expect([tab.store.get(), await reload(storage, null)]).toEqual([expected, expected])
  },
)

describe.each(storages)('with %s', (_, makeStorage) => {
  it('saves no state that the next load would refuse', async () => {
    const [storage, options] = [
      makeStorage(),
      { validate: (state) => typeof state.age === 'number' },
    ]
    const tab = await loadTab(storage, { age: null, notes: '' }, options)
    await new Promise((resolve) => setTimeout(resolve, 10))
    expect([await storage.read('app'), tab.errors]).toEqual([undefined, []])
    await edit(tab, (d) => void Object.assign(d, { age: 1, notes: 'kept' }))
    await expect(edit(tab, (d) => void (d.age = ''))).rejects.toMatchObject({
      code: 'validation-failed',
    })
    tab.dispose()
    expect(await reload(storage, null, options)).toEqual({ age: 1, notes: 'kept' })
  })

  it('gives stored arrays, maps and sets the types that the defaults now have', async () => {
    const old = { rows: [1], tags: ['a'], byId: new Map([[1, { list: [2] }]]), kept: [3] }
    const storage = await seed(makeStorage(), old)
    const defaults = {
      rows: ImmutableVector.empty(),
      tags: ImmutableSet.empty(),
      byId: ImmutableMap.from([[1, { list: ImmutableVector.empty() }]]),
      kept: [],
    }
    const expected = {
      rows: ImmutableVector.of(1),
      tags: ImmutableSet.of('a'),
      byId: ImmutableMap.from([[1, { list: ImmutableVector.of(2) }]]),
      kept: [3],
    }
    expect(await reload(storage, defaults)).toStrictEqual(expected)
    expect(await reload(storage, null)).toStrictEqual(expected)
  })
})

describe('a log that the browser evicts', () => {
  it('is written again by a running tab', async () => {
    const storage = await seed(memoryLog(), { rows: makeRows(100) })
    const tab = await loadTab(storage, { rows: makeRows(0) })
    storage.keys.clear()
    await tab.flush()
    expect([tab.store.get().rows.size, (await reload(storage, null)).rows.size]).toEqual([100, 100])
  })

  it('is merged with what a new tab has begun in its place', async () => {
    const defaults = { rows: makeRows(0), theme: 'light' }
    const storage = await seed(memoryLog(), { ...defaults, rows: makeRows(100) })
    const tab = await loadTab(storage, defaults, { tabs: false })
    storage.keys.clear()
    await seed(storage, { ...defaults, theme: 'dark' }, {}, defaults)
    await tab.flush()
    expect(await reload(storage, null)).toEqual({ rows: makeRows(100), theme: 'dark' })
  })
})

it('is quiet on a server, where the status stays as a browser hydrates it', async () => {
  const logged = vi.spyOn(console, 'error')
  onTestFinished(() => logged.mockRestore())
  const saved = persist(createStore(0), { key: 'app', storage: webStorage(() => noSuchStorage) })
  await saved.ready
  saved.dispose()
  expect([saved.status.get(), logged.mock.calls]).toEqual([saved.status.getInitial(), []])
})

it('saves a large state to an asynchronous area with only what Hermes has', async () => {
  const area = memoryArea()
  const slow = (method) => async (key, text) => area[method](key, text)
  const storage = keyValueStorage({
    getItem: slow('getItem'),
    setItem: slow('setItem'),
    removeItem: slow('removeItem'),
  })
  const lacking =
    'crypto queueMicrotask MessageChannel BroadcastChannel navigator Blob structuredClone'
  for (const name of lacking.split(' ')) vi.stubGlobal(name, undefined)
  onTestFinished(() => void vi.unstubAllGlobals())
  const tab = await loadTab(storage, { rows: makeRows(0) })
  await edit(tab, (d) => void (d.rows = makeRows(30_000)))
  expect([(await reload(storage, null)).rows.size, codes(tab)]).toEqual([30_000, []])
  await tab.reset()
  expect(area.items.size).toBe(0)
  expect(() => keyValueStorage({})).toThrow('getItem')
})
