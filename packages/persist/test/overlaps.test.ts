import { createHistory, createStore, ImmutableVector } from 'varve'
import { persist, webStorage } from 'varve/persist'
import { describe, expect, it } from 'vitest'
import { gate, loadTab, memoryArea, memoryLog, openTab, reload, seed } from './support'

/** A storage of three asynchronous methods. */
function memoryFiles() {
  const log = memoryLog()
  const { read, write, remove } = log
  return { log, storage: { read, write: (key, record) => write(key, record), remove } }
}

function withLog() {
  const log = memoryLog()
  return { log, storage: log }
}

/** Holds back the next call that writes. `reached` resolves when that call is made. */
function holdWrite(log) {
  const [reached, released] = [gate(), gate()]
  log.before = (method) => {
    if (method === 'read') return
    reached.open()
    return released.opened
  }
  return { reached: reached.opened, release: released.open }
}

describe.each([
  ['three methods', memoryFiles],
  ['a log', withLog],
])('with %s', (_, create) => {
  it('saves an undo of the edit that is being written, on dispose', async () => {
    const { log, storage } = create()
    const tab = await loadTab(await seed(storage, { n: 1 }), { n: 0 })
    const history = createHistory(tab.store)
    const write = holdWrite(log)
    tab.store.set({ n: 2 })
    void tab.flush()
    await write.reached
    history.undo()
    expect(tab.status.get()).toBe('saving')
    tab.dispose()
    write.release()
    await expect.poll(tab.status.get).toBe('saved')
    expect(await reload(storage, { n: 0 })).toEqual({ n: 1 })
  })

  it('takes back a write that landed although it reported a failure', async () => {
    const { storage } = create()
    await seed(storage, 1)
    let failing = true
    const method = storage.append ? 'append' : 'write'
    async function landAndFail(...args) {
      await storage[method](...args)
      if (failing) throw new Error('timed out')
    }
    const tab = await loadTab({ ...storage, [method]: landAndFail }, 0)
    tab.store.set(2)
    await expect(tab.flush()).rejects.toThrow('timed out')
    failing = false
    tab.store.set(1)
    await expect.poll(tab.status.get).toBe('saved')
    expect(await reload(storage, 0)).toBe(1)
  })

  it('keeps the edits of two stores that save at once and then stop', async () => {
    const { storage } = create()
    await seed(storage, { x: 0, y: 0 })
    const edit = async (key) => {
      const tab = openTab(storage, { x: 0, y: 0 })
      tab.store.at(key).set(1)
      await tab.flush()
      tab.dispose()
    }
    await Promise.all([edit('x'), edit('y')])
    expect(await reload(storage, null)).toEqual({ x: 1, y: 1 })
  })

  it('resets data that is still being loaded, and keeps a later edit', async () => {
    const { storage } = create()
    const defaults = { secret: '', n: 0 }
    const tab = openTab(await seed(storage, { secret: 'old', n: 5 }), defaults)
    const done = tab.reset()
    tab.store.at('n').set(5)
    await done
    await tab.flush()
    expect(tab.store.get()).toEqual({ secret: '', n: 5 })
    expect(await reload(storage, defaults)).toEqual({ secret: '', n: 5 })
  })

  it("resets another tab's change that arrives after the call", async () => {
    const { storage } = create()
    const tab = await loadTab(await seed(storage, { n: 1 }), { n: 0 })
    await seed(storage, { n: 2 })
    void tab.flush()
    await tab.reset()
    expect(tab.store.get()).toEqual({ n: 0 })
  })

  it('keeps only the new item of a sequence that grows during a reset', async () => {
    const { storage } = create()
    const stored = ImmutableVector.of('a', 'b')
    const tab = await loadTab(await seed(storage, stored), ImmutableVector.empty())
    const done = tab.reset()
    tab.store.update((draft) => void draft.push('new'))
    await done
    expect(tab.store.get().toArray()).toEqual(['new'])
  })
})

it('keeps what an older tab saves while a migration waits', async () => {
  const storage = await seed(webStorage(memoryArea()), { n: 1 })
  const migration = gate()
  const migrations = { 2: (old) => migration.opened.then(() => ({ count: old.n })) }
  const tab = openTab(storage, { count: 0 }, { migrations })
  await seed(storage, { n: 2 })
  migration.open()
  await tab.ready
  expect(await reload(storage, { count: 0 }, { migrations })).toEqual({ count: 2 })
})

it('saves an edit that a commit listener makes just before it disposes', () => {
  const storage = webStorage(memoryArea())
  const store = createStore(0)
  const saved = persist(store, { key: 'app', storage })
  store.onCommit(({ state }) => {
    if (state !== 1) return
    store.set(2)
    saved.dispose()
  })
  store.set(1)
  expect(openTab(storage, 0).store.get()).toBe(2)
})
