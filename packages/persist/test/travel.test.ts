import { describe, expect, it } from 'vitest'
import { loadTab, reload, seed, storages } from './support'

const jump = (tab, state) => tab.store.set(state, { label: 'Jump', origin: 'travel' })

describe.each(storages)('a devtools jump with %s', (_, makeStorage) => {
  async function afterEdits() {
    const storage = makeStorage()
    const past = { count: 0, ticks: 0, todos: [{ id: 1, done: false }] }
    const tab = await loadTab(storage, past)
    tab.store.update((d) => {
      d.count = 10
      d.todos.unshift({ id: 2, done: false })
    })
    return { storage, tab, past, present: tab.store.get() }
  }

  it('is not saved by a pending save, a flush or a dispose', async () => {
    const { storage, tab, past, present } = await afterEdits()
    jump(tab, past)
    await tab.flush()
    expect([tab.store.get(), tab.status.get()]).toEqual([past, 'saved'])
    tab.dispose()
    expect(await reload(storage, null)).toEqual(present)
  })

  it('saves later edits onto the saved state, where they overwrite nothing hidden', async () => {
    const { storage, tab, past } = await afterEdits()
    jump(tab, past)
    for (let tick = 0; tick < 3; tick++) {
      tab.store.update((d) => void d.ticks++)
      await tab.flush()
    }
    tab.store.update((d) => {
      d.count++
      d.todos[0].done = true
      d.todos.push({ id: 3, done: false })
    })
    await tab.flush()
    expect(await reload(storage, null)).toEqual({
      count: 10,
      ticks: 3,
      todos: [
        { id: 2, done: false },
        { id: 1, done: true },
        { id: 3, done: false },
      ],
    })
    expect(tab.conflicts).toEqual([{ path: ['count'], kept: 10, lost: 1 }])
  })

  it('shows what was saved meanwhile after a jump back, and then saves as usual', async () => {
    const { storage, tab, past, present } = await afterEdits()
    await tab.flush()
    jump(tab, past)
    await seed(storage, { ...present, ticks: 7 })
    await tab.flush()
    expect(tab.store.get()).toBe(past)
    jump(tab, present)
    await tab.flush()
    expect(tab.store.get()).toEqual({ ...present, ticks: 7 })
    tab.store.at('count').set(1)
    await tab.flush()
    expect(await reload(storage, null)).toEqual({ ...present, ticks: 7, count: 1 })
  })

  it('ends with a reset', async () => {
    const { storage, tab, past } = await afterEdits()
    jump(tab, { ...past, count: 4 })
    await tab.reset()
    expect(tab.store.get()).toEqual(past)
    tab.store.at('count').set(1)
    await tab.flush()
    expect((await reload(storage, null)).count).toBe(1)
  })
})
