import {
  createHistory,
  createStore,
  ImmutableMap,
  ImmutableSet,
  ImmutableVector,
  SortedMap,
} from 'varve'
import { RotatedVec } from 'varve/buffers'
import { persist, webStorage } from 'varve/persist'
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import {
  gate,
  loadTab,
  makeRows,
  memoryArea,
  memoryLog,
  openTab,
  reload,
  seed,
  storages,
} from './support'

afterEach(() => vi.useRealTimers())

describe.each(storages)('saving to %s', (_, makeStorage) => {
  it('brings back collections, buffers and special values', async () => {
    const storage = makeStorage()
    const options = { types: { RotatedVec } }
    const defaults = { rows: makeRows(3), tags: ImmutableSet.empty(), queue: RotatedVec.of(1) }
    const tab = await loadTab(storage, defaults, options)
    for (const recipe of [
      (d) => void (d.rows.get(1).name = new Date(5)),
      (d) => void d.tags.add(7n),
      (d) => void d.queue.push(-0),
      (d) => void (d.gap = undefined),
    ]) {
      tab.store.update(recipe)
      await tab.flush()
    }
    const again = await loadTab(storage, defaults, options)
    expect(again.store.get()).toStrictEqual(tab.store.get())
    expect([...again.store.get().queue]).toEqual([1, -0])
    expect(again.status.get()).toBe('saved')
  })

  it('saves edits to entries whose keys are objects', async () => {
    const storage = makeStorage()
    const [a, b] = [{ n: 1 }, { n: 2 }]
    const state = {
      members: ImmutableSet.of(a, b),
      byDay: new Map([[new Date(0), { n: 0 }]]),
      byPair: SortedMap.from([[[1, 2], { n: 0 }]]),
    }
    const tab = await loadTab(storage, null)
    tab.store.set(state)
    await tab.flush()
    tab.store.update((d) => {
      d.members.delete(a).add({ n: 3 })
      for (const value of d.byDay.values()) value.n++
      d.byPair.get([1, 2]).n++
    })
    await tab.flush()
    const loaded = await reload(storage, null)
    expect([...loaded.members]).toEqual([{ n: 2 }, { n: 3 }])
    expect([...loaded.byDay]).toEqual([[new Date(0), { n: 1 }]])
    expect([...loaded.byPair]).toEqual([[[1, 2], { n: 1 }]])
  })

  it('goes from saved to saving and back', async () => {
    const tab = await loadTab(makeStorage(), { n: 0 })
    const seen = [tab.status.get()]
    tab.status.subscribe((status) => seen.push(status))
    tab.store.set({ n: 1 })
    await vi.waitFor(() => expect(seen).toEqual(['saved', 'saving', 'saved']), 10_000)
    expect(tab.status.getInitial()).toBe('loading')
  })

  it('makes no undo step of loading', async () => {
    const storage = await seed(makeStorage(), { n: 5 })
    const store = createStore({ n: 0 })
    const history = createHistory(store)
    const saved = persist(store, { key: 'app', storage })
    onTestFinished(saved.dispose)
    await saved.ready
    expect(store.get()).toEqual({ n: 5 })
    expect(history.get().canUndo).toBe(false)
  })

  it('names the path of what cannot be stored, and saves the rest', async () => {
    const storage = await seed(makeStorage(), { rows: [{ n: 1 }] })
    const tab = await loadTab(storage, null)
    tab.store.update((d) => void Object.assign(d.rows[0], { n: 2, run: () => {} }))
    await expect(tab.flush()).rejects.toMatchObject({ code: 'unserializable' })
    expect(tab.errors[0].message).toContain('state.rows[0].run')
    expect(await reload(storage, null)).toEqual({ rows: [{ n: 2, run: undefined }] })
    tab.store.update((d) => void delete d.rows[0].run)
    await tab.flush()
    expect(await reload(storage, null)).toStrictEqual({ rows: [{ n: 2 }] })
  })

  it('saves what is waiting on dispose, and nothing after it', async () => {
    const storage = makeStorage()
    const tab = await loadTab(storage, { n: 0 })
    tab.store.set({ n: 1 })
    tab.dispose()
    tab.store.set({ n: 2 })
    await tab.flush()
    expect(await reload(storage, { n: 0 })).toEqual({ n: 1 })
  })

  it('keeps an edit that a subscriber makes in answer to loading', async () => {
    const storage = await seed(makeStorage(), { list: [1] })
    const store = createStore({ list: [] })
    const stop = store.subscribe(() => {
      stop()
      store.update((d) => void d.list.push(2))
    })
    const saved = persist(store, { key: 'app', storage })
    onTestFinished(saved.dispose)
    await saved.flush()
    expect(await reload(storage, null)).toEqual({ list: [1, 2] })
  })

  it('resets the storage and the store, and keeps an edit made after the call', async () => {
    const defaults = { a: 0, b: 0 }
    const storage = await seed(makeStorage(), { a: 1, b: 1 })
    const tab = await loadTab(storage, defaults)
    await tab.reset()
    expect(tab.store.get()).toEqual(defaults)
    expect(await storage.read('app')).toBeUndefined()
    tab.store.at('a').set(2)
    const resetting = tab.reset()
    tab.store.at('b').set(3)
    await resetting
    await tab.flush()
    expect(await reload(storage, defaults)).toEqual({ a: 0, b: 3 })
  })
})

describe('when saves happen', () => {
  it('has the stored value at the first get with synchronous storage', async () => {
    const storage = await seed(webStorage(memoryArea()), { theme: 'dark' })
    const { store, status } = openTab(storage, { theme: 'light' })
    expect([store.get(), status.get()]).toEqual([{ theme: 'dark' }, 'saved'])
    expect(store.getInitial()).toEqual({ theme: 'light' })
  })

  it('makes a few writes of 1,000 quick edits, the last on flush', async () => {
    vi.useFakeTimers()
    const area = memoryArea()
    const tab = openTab(webStorage(area), { n: 0 })
    for (let n = 1; n <= 1000; n++) {
      tab.store.set({ n })
      if (n % 4 === 1) await vi.advanceTimersByTimeAsync(1)
    }
    expect(area.writes).toBe(2)
    await tab.flush()
    expect(area.writes).toBe(3)
    expect(await reload(webStorage(area), null)).toEqual({ n: 1000 })
  })

  it('writes nothing for an edit outside the cursor, or one that is taken back', async () => {
    const area = memoryArea()
    const store = createStore({ saved: { n: 0 }, other: 0 })
    const saved = persist(store.at('saved'), { key: 'app', storage: webStorage(area) })
    onTestFinished(saved.dispose)
    store.at('other').set(1)
    expect(saved.status.get()).toBe('saved')
    store.at('saved', 'n').set(1)
    store.at('saved', 'n').set(0)
    await saved.flush()
    expect([area.writes, saved.status.get()]).toEqual([0, 'saved'])
  })

  it('saves nothing before a slow load, then keeps both the stored data and the write', async () => {
    const defaults = { theme: 'light', font: 12, todos: ImmutableVector.empty() }
    const storage = await seed(memoryLog(), {
      theme: 'dark',
      font: 12,
      todos: ImmutableVector.of({ title: 'stored' }),
    })
    const slow = gate()
    storage.before = () => slow.opened
    storage.written.length = 0
    vi.useFakeTimers()
    const tab = openTab(storage, defaults)
    tab.store.update((d) => {
      d.font = 20
      d.todos.push({ title: 'early' })
    })
    const flushed = tab.flush()
    await vi.advanceTimersByTimeAsync(5000)
    expect([storage.written, tab.status.get()]).toEqual([[], 'loading'])
    slow.open()
    await flushed
    const both = {
      theme: 'dark',
      font: 20,
      todos: ImmutableVector.of({ title: 'stored' }, { title: 'early' }),
    }
    expect(tab.store.get()).toEqual(both)
    expect(await reload(storage, defaults)).toEqual(both)
    expect(tab.conflicts).toEqual([])
  })

  it('resolves flush only once the storage has answered', async () => {
    const storage = await seed(memoryLog(), { n: 0 })
    const tab = await loadTab(storage, null)
    const [reached, disk] = [gate(), gate()]
    storage.before = (method) => method === 'append' && (reached.open(), disk.opened)
    tab.store.set({ n: 1 })
    const resolved = vi.fn()
    const flushed = tab.flush().then(resolved)
    await reached.opened
    tab.store.set({ n: 2 })
    const second = tab.flush()
    await new Promise((resolve) => setTimeout(resolve, 5))
    expect(resolved).not.toHaveBeenCalled()
    disk.open()
    await Promise.all([flushed, second])
    expect(await reload(storage, null)).toEqual({ n: 2 })
  })

  it('lets a Node process end while a save is waiting', () => {
    const before = process.getActiveResourcesInfo()
    const tab = openTab(webStorage(memoryArea()), { n: 0 })
    tab.store.set({ n: 1 })
    expect([tab.status.get(), process.getActiveResourcesInfo()]).toEqual(['saving', before])
  })

  it('leaves the store alone if it is disposed of before the load', async () => {
    const tab = openTab(await seed(memoryLog(), { n: 5 }), { n: 0 })
    tab.dispose()
    await tab.ready
    expect(tab.store.get()).toEqual({ n: 0 })
  })

  it('does not write into a recipe that calls flush and then throws', async () => {
    const storage = webStorage(memoryArea())
    const [a, b] = [openTab(storage, { x: 0, y: 0 }), openTab(storage, { x: 0, y: 0 })]
    a.store.at('x').set(1)
    a.dispose()
    expect(() =>
      b.store.update(() => {
        b.flush()
        throw new Error('no')
      }),
    ).toThrow('no')
    await b.flush()
    expect(b.store.get()).toEqual({ x: 1, y: 0 })
  })
})

describe('the log', () => {
  it('takes under 1 kB for one edit of 100,000 rows, before and after a reload', async () => {
    const storage = memoryLog()
    const defaults = { rows: makeRows(100_000) }
    for (const name of ['first', 'second']) {
      const tab = await loadTab(storage, defaults)
      await vi.waitFor(() => expect(storage.keys.has('app')).toBe(true), 30_000)
      storage.written.length = 0
      tab.store.at('rows', 50_000, 'name').set(name)
      await tab.flush()
      tab.store.update((d) => void d.rows.remove(0))
      await tab.flush()
      expect(storage.written).toHaveLength(2)
      expect(storage.written.join('').length).toBeLessThan(1000)
      tab.dispose()
    }
    const { rows } = await reload(storage, defaults)
    expect([rows.size, rows.get(49_998).name, rows.get(49_999).name]).toEqual([
      99_998,
      'first',
      'second',
    ])
  })

  it('stays short however many edits are saved', async () => {
    const storage = memoryLog()
    const tab = await loadTab(storage, { byId: ImmutableMap.empty() })
    let longest = 0
    for (let n = 0; n < 1000; n++) {
      tab.store.at('byId', n % 10).set(n)
      await tab.flush()
      longest = Math.max(longest, storage.keys.get('app').length)
    }
    expect(longest).toBeGreaterThan(50)
    expect(longest).toBeLessThan(200)
    expect(await reload(storage, null)).toEqual(tab.store.get())
  })

  it('becomes a checkpoint when nearly everything changes', async () => {
    const storage = await seed(memoryLog(), { rows: makeRows(5) })
    const tab = await loadTab(storage, null)
    tab.store.set({ rows: makeRows(5000) })
    await tab.flush()
    expect(storage.keys.get('app')).toHaveLength(1)
  })
})
