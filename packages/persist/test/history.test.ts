import fc from 'fast-check'
import { createHistory, createStore } from 'varve'
import { persist, webStorage } from 'varve/persist'
import { describe, expect, it, onTestFinished } from 'vitest'
import { cases } from '../../../test/long-run'
import { edit, loadTab, makeRows, memoryArea, memoryLog, storages } from './support'

const whole = (store) => store

function open(storage, initial, { saves = whole, records = whole, limit, ...options } = {}) {
  const store = createStore(initial)
  const history = createHistory(records(store), { limit })
  const saved = persist(saves(store), { key: 'app', storage, history, ...options })
  onTestFinished(saved.dispose)
  return { store, history, ...saved }
}

async function visit(...args) {
  const tab = open(...args)
  await tab.ready
  return tab
}

const labels = (tab) =>
  tab.history
    .get()
    .entries.slice(1)
    .map((entry) => entry.label)

describe.each(storages)('a history saved to %s', (_, makeStorage) => {
  it('behaves across reloads as one that never was', async () => {
    const action = fc.constantFrom(
      'edit',
      'edit',
      'big',
      'undo',
      'redo',
      'ignored',
      'flush',
      'reload',
    )
    const property = fc.asyncProperty(
      fc.array(action, { minLength: 15, maxLength: 40 }),
      async (actions) => {
        const [storage, initial] = [makeStorage(), { list: [], text: '', ticks: 0 }]
        const store = createStore(initial)
        const model = { store, history: createHistory(store, { limit: 6 }) }
        let tab = await visit(storage, initial, { limit: 6 })
        for (const [n, name] of [...actions, 'reload', ...Array(7).fill('undo')].entries()) {
          if (name === 'flush' || name === 'reload') await tab.flush()
          if (name === 'reload') {
            tab.dispose()
            tab = await visit(storage, initial, { limit: 6 })
          }
          for (const { store, history } of [model, tab]) {
            if (name === 'edit') store.update((d) => void d.list.push(n), `Edit ${n}`)
            if (name === 'big') store.at('text').set(`${n}`.padEnd(9000), `Big ${n}`)
            if (name === 'ignored') history.ignore(() => store.update((d) => void d.ticks++))
            if (name === 'undo' || name === 'redo') history[name]()
          }
          expect([tab.store.get(), labels(tab)]).toEqual([store.get(), labels(model)])
        }
        tab.dispose()
      },
    )
    await fc.assert(property, { seed: 14, numRuns: cases(40) })
  })

  it("undoes its own step and leaves another tab's later change", async () => {
    const [storage, initial] = [makeStorage(), { a: 0, b: 0 }]
    const first = await visit(storage, initial)
    await edit(first, (d) => void d.a++)
    const other = await loadTab(storage, initial)
    await edit(other, (d) => void d.b++)
    await edit(first, (d) => void d.a++)
    first.dispose()
    const next = await visit(storage, initial)
    expect([next.history.undo(), next.history.undo(), next.store.get()]).toEqual([
      true,
      true,
      { a: 0, b: 1 },
    ])
  })

  it.each([
    ['a wider part', { saves: (store) => store.at('doc') }],
    ['a narrower part', { records: (store) => store.at('doc'), omit: ['token'] }],
    ['what is omitted', { omit: ['token'] }],
  ])('may record %s', async (_, options) => {
    const [storage, initial] = [makeStorage(), { doc: { n: 0 }, token: '' }]
    const first = await visit(storage, initial, options)
    await edit(
      first,
      (d) => void d.doc.n++,
      (d) => void (d.token = 'secret'),
    )
    first.dispose()
    expect((await storage.read('app')).join()).not.toContain('secret')
    const next = await visit(storage, { ...initial, token: 'new' }, options)
    expect([next.history.undo(), next.history.undo()]).toEqual([true, false])
    expect(next.store.get()).toEqual({ doc: { n: 0 }, token: 'new' })
  })

  it.each([
    ['clear', (tab) => tab.history.clear(), {}],
    ['reset', (tab) => tab.reset(), {}],
    ['a migration', () => {}, { migrations: { 2: (old) => old } }],
  ])('is gone after %s', async (_, act, options) => {
    const storage = makeStorage()
    const first = await visit(storage, { n: 0 })
    await edit(first, (d) => void d.n++)
    await act(first)
    await first.flush()
    first.dispose()
    expect(labels(await visit(storage, { n: 0 }, options))).toEqual([])
  })
})

it('adds only its own change for each step, and stops at one that replaces a large state', async () => {
  const storage = memoryLog()
  const tab = await visit(storage, { rows: makeRows(0) })
  await edit(tab, (d) => void (d.rows = makeRows(20_000)))
  await edit(tab, ...Array.from({ length: 50 }, (_, n) => (d) => void (d.rows.get(n).name = '')))
  expect(storage.written.at(-1).length).toBeLessThan(600)
  tab.dispose()
  const next = await visit(storage, { rows: makeRows(0) })
  while (next.history.undo());
  expect([labels(next).length, next.store.get().rows.equals(makeRows(20_000))]).toEqual([50, true])
})

it('puts the saved steps under one that is made while it loads', async () => {
  const storage = memoryLog()
  const first = await visit(storage, { a: 0, b: 0 })
  first.store.at('a').set(1, 'Old')
  await first.flush()
  first.dispose()
  const next = open(storage, { a: 0, b: 0 })
  next.store.at('b').set(1, 'Early')
  await next.ready
  expect(labels(next)).toEqual(['Old', 'Early'])
  expect([next.history.undo(), next.store.get()]).toEqual([true, { a: 1, b: 0 }])
})

it('saves the state alone when its history does not fit', async () => {
  const storage = webStorage(memoryArea())
  const tab = await visit(storage, { text: '' }, { maxLength: 3000 })
  await edit(tab, ...[...'abc'].map((letter) => (d) => void (d.text = letter.repeat(2000))))
  expect((await visit(storage, null)).store.get().text[0]).toBe('c')
})
