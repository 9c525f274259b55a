import { ImmutableMap } from 'varve'
import { RotatedVec } from 'varve/buffers'
import { webStorage } from 'varve/persist'
import { describe, expect, it, vi } from 'vitest'
import { z } from 'zod'
import { loadTab, memoryArea, memoryLog, openTab, reload, seed, storages } from './support'

describe.each(storages)('upgrading data in %s', (_, makeStorage) => {
  it('runs each migration once, in order, after the log', async () => {
    const storage = await seed(makeStorage(), { steps: [] })
    await seed(storage, { steps: [1] })
    const step = (n) => vi.fn((old) => ({ steps: [...old.steps, n] }))
    const migrations = { 1: step(0), 2: step(2), 3: step(3) }
    for (let visit = 0; visit < 2; visit++) {
      expect(await reload(storage, { steps: [] }, { migrations })).toEqual({ steps: [1, 2, 3] })
    }
    expect(Object.values(migrations).map((run) => run.mock.calls.length)).toEqual([0, 1, 1])
  })

  it('waits for a migration and a validator that are asynchronous', async () => {
    const storage = await seed(makeStorage(), { n: 1 })
    const options = {
      migrations: { 2: async ({ n }) => ({ n: n + 1 }) },
      validate: z.object({ n: z.number().refine(async (n) => n === 2) }),
    }
    expect(await reload(storage, { n: 0 }, options)).toEqual({ n: 2 })
  })

  const spoil = (old) => {
    old.n = 'half done'
    throw new Error('boom')
  }

  it.each([
    [
      'a step that throws',
      { migrations: { 3: (s) => s, 4: spoil } },
      'migration-failed',
      'version 4 threw: boom',
    ],
    [
      'a step that returns nothing',
      { migrations: { 3: () => {} } },
      'migration-failed',
      'returned nothing',
    ],
    ['a missing step', { version: 3 }, 'migration-failed', 'version 3 is missing'],
    ['a newer version', { version: 1 }, 'newer-version', 'has version 2'],
    ['a type that is not registered', { types: {} }, 'unregistered', 'RotatedVec'],
    ['a limit', { maxLength: 30 }, 'too-large', '30'],
    ['a schema', { validate: z.object({ n: z.string() }) }, 'validation-failed', 'n: '],
    ['a function that says no', { validate: () => false }, 'validation-failed', 'false'],
    ['a function that throws', { validate: z.string().parse }, 'validation-failed', 'threw'],
  ])('never writes over data because of %s', async (_, options, code, words) => {
    const types = { RotatedVec }
    const storage = await seed(makeStorage(), { n: 1, v: RotatedVec.of(1) }, { version: 2, types })
    const before = await storage.read('app')
    const version = options.migrations ? undefined : 2
    const tab = await loadTab(storage, { n: 0 }, { version, types, ...options })
    expect([tab.store.get(), tab.status.get()]).toEqual([{ n: 0 }, 'error'])
    tab.store.set({ n: 9 })
    await expect(tab.flush()).rejects.toMatchObject({
      code,
      message: expect.stringContaining(words),
    })
    tab.dispose()
    await tab.flush().catch(() => {})
    expect(tab.errors).toHaveLength(1)
    expect(await storage.read('app')).toEqual(before)
  })

  it('does not run a failed step again, and saves again after a reset', async () => {
    const storage = await seed(makeStorage(), { n: 1 })
    const migrations = { 2: vi.fn(spoil) }
    const tab = await loadTab(storage, { n: 0 }, { migrations })
    await expect(tab.flush()).rejects.toThrow('boom')
    await tab.reset()
    tab.store.set({ n: 2 })
    await tab.flush()
    expect(await reload(storage, null, { migrations })).toEqual({ n: 2 })
    expect(migrations[2]).toHaveBeenCalledOnce()
  })

  it('stops an old tab from writing once a new one has migrated', async () => {
    const storage = await seed(makeStorage(), { name: 'a' })
    const old = await loadTab(storage, null)
    const options = { migrations: { 2: ({ name }) => ({ title: name }) } }
    await reload(storage, null, options)
    old.store.set({ name: 'b' })
    await expect(old.flush()).rejects.toMatchObject({ code: 'newer-version' })
    old.dispose()
    await old.flush().catch(() => {})
    expect(await reload(storage, null, options)).toEqual({ title: 'a' })
  })

  it('adds a new nested default, and leaves out those that the user deleted', async () => {
    const storage = makeStorage()
    const first = {
      view: { zoom: 1, grid: true, panel: { open: true, width: 5 } },
      keys: ImmutableMap.from([
        ['save', 's'],
        ['quit', 'q'],
      ]),
      list: [{ a: 1 }],
    }
    const tab = await loadTab(storage, first)
    for (const recipe of [
      (d) => void (d.view.zoom = 2),
      (d) => void delete d.view.grid,
      (d) => void (d.view.panel = null),
      (d) => void (d.view.panel = { width: 6 }),
      (d) => void d.keys.delete('quit'),
    ]) {
      tab.store.update(recipe)
      await tab.flush()
    }
    tab.dispose()
    const second = {
      view: { ...first.view, ruler: { unit: 'cm' }, panel: { ...first.view.panel, side: 'left' } },
      keys: first.keys.set('find', 'f'),
      list: [{ a: 1, b: 2 }, { a: 3 }],
    }
    for (let visit = 0; visit < 2; visit++) {
      expect(await reload(storage, second)).toEqual({
        view: { zoom: 2, ruler: { unit: 'cm' }, panel: { width: 6, side: 'left' } },
        keys: ImmutableMap.from([
          ['save', 's'],
          ['find', 'f'],
        ]),
        list: [{ a: 1 }],
      })
    }
  })

  it('validates after the new defaults are in', async () => {
    const storage = await seed(makeStorage(), { a: 1 })
    const validate = z.object({ a: z.number(), b: z.number() })
    expect(await reload(storage, { a: 0, b: 2 }, { validate })).toEqual({ a: 1, b: 2 })
  })
})

it('migrates synchronously with synchronous storage', async () => {
  const storage = await seed(webStorage(memoryArea()), 1)
  const options = { migrations: { 2: (n) => n + 1 }, validate: z.number() }
  expect(openTab(storage, 0, options).store.get()).toBe(2)
})

it('stores no second copy of the defaults', async () => {
  const byId = Object.fromEntries(Array.from({ length: 1000 }, (_, n) => [`id${n}`, { n }]))
  const storage = await seed(memoryLog(), { byId, n: 1 }, {}, { byId, n: 0 })
  expect(storage.written.join('').match(/"id500"/g)).toHaveLength(1)
})

it('keeps a default deleted when a release that lacks it writes a checkpoint', async () => {
  const storage = webStorage(memoryArea())
  const defaults = { n: 0, hint: true }
  await seed(storage, { n: 1 }, {}, defaults)
  await seed(storage, { n: 2 }, {}, { n: 0 })
  expect(await reload(storage, defaults)).toEqual({ n: 2 })
})

it('does not take a new default for a deleted one when it folds an older log', async () => {
  const storage = await seed(memoryLog(), { text: '' })
  for (const letter of 'ab') await seed(storage, { text: letter.repeat(20_000) })
  expect(storage.keys.get('app')).toHaveLength(3)
  storage.before = (method) => method === 'append' && Promise.reject(new Error('full'))
  const defaults = { text: '', hint: true }
  ;(await loadTab(storage, defaults)).dispose()
  expect(storage.keys.get('app')).toHaveLength(1)
  expect((await loadTab(storage, defaults)).store.get().hint).toBe(true)
})

it('migrates a value that was saved while it was missing', async () => {
  const storage = await seed(memoryLog(), undefined)
  const migrations = { 2: (old) => old && { name: old } }
  expect(await reload(storage, null, { migrations })).toBeUndefined()
})

it('ignores the fields that a later release adds to a record', async () => {
  const header = '{"varvePersist":1,"id":"a-1","version":1,"after":[],"new":1}'
  const state = '["$collection",{"name":"ImmutableMap","new":1},"n",7]'
  const area = memoryArea({
    app: `${header}\n{"varve":1,"new":1,"value":{"state":${state},"new":1}}`,
  })
  expect((await reload(webStorage(area), null)).toArray()).toEqual([['n', 7]])
})
