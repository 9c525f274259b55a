import fc from 'fast-check'
import { createHistory, createOptimistic, createStore, ImmutableVector, merge } from 'varve'
import { persist } from 'varve/persist'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import {
  anySteps,
  boardOf,
  edited,
  expectTable,
  plain,
  wrapped,
} from '../../core/test/merge/boards'
import { loadTab, memoryLog, reload, seed } from './support'

const inVectors = (board) => wrapped((rows) => ImmutableVector.from(rows), board)

/** Two tabs change the state before either hears of the other. Mine saves later. */
async function throughTabs(base, mine, theirs, options = {}, storeOptions = {}) {
  const storage = await seed(memoryLog(), base)
  const tabs = [theirs, mine].map(() => {
    const store = createStore(base, storeOptions)
    return { store, saved: persist(store, { key: 'app', storage, ...options }) }
  })
  for (const { saved } of tabs) await saved.ready
  tabs[0].store.set(theirs)
  tabs[1].store.set(mine)
  for (const { saved } of tabs) await saved.flush()
  for (const { saved } of tabs) saved.dispose()
  return reload(storage, null)
}

/** Undoes a step that led from `mine` to `base`, after someone else has made `theirs` of that. */
function throughUndo(base, mine, theirs, storeOptions = {}) {
  const store = createStore(mine, storeOptions)
  const history = createHistory(store, { onConflict() {} })
  store.set(base)
  store.set(theirs, { origin: 'external' })
  return history.undo() ? store.get() : undefined
}

describe('rows', () => {
  it('come out the same from tabs, from undo and from merge', async () => {
    const byId = ({ todo, done }) =>
      [todo, done].map((rows) => rows.toSorted((a, b) => a.id.localeCompare(b.id)))
    let undone = 0
    const property = fc.asyncProperty(fc.nat(8), anySteps, anySteps, async (size, my, their) => {
      const board = boardOf(size)
      const sides = [board, edited(board, 'mine', my), edited(board, 'theirs', their)]
      const versions = sides.map(inVectors)
      const { value, conflicts } = merge(...versions)
      const reported = []
      const saved = await throughTabs(...versions, { onConflict: (c) => reported.push(c) })
      expectTable(...sides, saved)
      expect([plain(saved), reported]).toEqual([plain(value), conflicts])
      if (conflicts.length) return
      // Rows that both put at one spot come in the order of their age, and an undone step is older.
      expect(byId(plain(throughUndo(...versions)))).toEqual(byId(plain(saved)))
      undone++
    })
    await fc.assert(property, { seed: 12, numRuns: 150 })
    expect(undone).toBeGreaterThan(100)
  })

  it("are known by the store's rowId, in tabs and in undo", async () => {
    const [a, b] = ['a', 'b'].map((uuid) => ({ uuid, title: 'same', done: false }))
    const versions = [
      [a, b],
      [{ ...a, done: true }, b],
      [b, { ...a, title: 'renamed' }],
    ]
    const expected = [b, { uuid: 'a', title: 'renamed', done: true }]
    const options = { rowId: (row) => row.uuid }
    expect(await throughTabs(...versions, {}, options)).toEqual(expected)
    expect(throughUndo(...versions, options)).toEqual(expected)
  })

  it('log a conflict that nobody handles', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    onTestFinished(() => warn.mockRestore())
    await throughTabs({ title: 'a' }, { title: 'mine' }, { title: 'theirs' })
    expect(warn.mock.calls).toEqual([
      [expect.stringContaining('title'), { path: ['title'], kept: 'mine', lost: 'theirs' }],
    ])
  })
})

describe('an optimistic edit', () => {
  const rows = (...ids) => ids.map((id) => ({ id }))

  it('is saved while it waits, and leaves the storage when it is refused', async () => {
    const storage = await seed(memoryLog(), rows(1))
    const tab = await loadTab(storage, null)
    let refuse
    const done = createOptimistic(tab.store).mutate(
      (draft) => void draft.push({ id: 2 }),
      () => new Promise((_, reject) => (refuse = reject)),
    )
    await tab.flush()
    expect(await reload(storage, null)).toEqual(rows(1, 2))

    const other = await loadTab(storage, null)
    other.store.update((draft) => void draft.push({ id: 3 }))
    await other.flush()
    await tab.flush()
    refuse(new Error('refused'))
    await expect(done).rejects.toThrow('refused')
    await tab.flush()
    expect(await reload(storage, null)).toEqual(rows(1, 3))
  })

  it('gives way to the first refetch after a reload', async () => {
    const storage = await seed(memoryLog(), rows(1))
    const tab = await loadTab(storage, null)
    void createOptimistic(tab.store).mutate(
      (draft) => void draft.push({ id: 2 }),
      () => new Promise(() => {}),
    )
    await tab.flush()
    tab.dispose()
    const next = await loadTab(storage, null)
    createOptimistic(next.store).receive(rows(1))
    await next.flush()
    expect(await reload(storage, null)).toEqual(rows(1))
  })
})
