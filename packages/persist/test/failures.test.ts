import { createStore } from 'varve'
import { indexedDbStorage, persist, webStorage } from 'varve/persist'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { codes, loadTab, memoryArea, memoryLog, reload, seed } from './support'

describe('unreadable data', () => {
  const whole =
    '{"varvePersist":1,"id":"a","version":1,"after":[""]}\n{"varve":1,"value":{"state":7}}'

  it.each([
    ['truncated bytes', whole.slice(0, -5)],
    ['a truncated header', whole.slice(0, 20)],
    ['a change with no checkpoint', '{"varvePersist":1,"id":"b","base":"a"}\n{}'],
    ['an empty string', ''],
    ['null', 'null'],
  ])('keeps %s aside and goes on with the defaults', async (_, bytes) => {
    const area = memoryArea({ app: bytes })
    const first = await loadTab(webStorage(area), { n: 0 })
    first.dispose()
    const tab = await loadTab(webStorage(area), { n: 0 })
    expect([codes(tab), tab.status.get()]).toEqual([['invalid-data'], 'error'])
    expect(tab.errors[0].message).toContain('"app.unreadable.1"')
    expect(Object.fromEntries(area.items)).toEqual({ app: bytes, 'app.unreadable.1': bytes })

    tab.store.set({ n: 1 })
    await tab.flush()
    expect([tab.errors.length, tab.status.get()]).toEqual([1, 'saved'])
    expect(await reload(webStorage(area), { n: 0 })).toEqual({ n: 1 })
    expect(area.items.get('app.unreadable.1')).toBe(bytes)
  })

  it('does not write over bytes that it could not copy', async () => {
    const area = memoryArea({ app: 'precious' })
    const setItem = area.setItem
    area.setItem = (key, text) => {
      if (key !== 'app') throw new Error('full')
      setItem(key, text)
    }
    const tab = await loadTab(webStorage(area), { n: 0 })
    tab.store.set({ n: 1 })
    await expect(tab.flush()).rejects.toMatchObject({ code: 'storage-failed' })
    expect(area.items.get('app')).toBe('precious')
  })

  it('keeps each damaged version, until a reset', async () => {
    const area = memoryArea({ app: 'two', 'app.unreadable.1': 'one' })
    const tab = await loadTab(webStorage(area), { n: 0 })
    expect([...area.items.values()]).toEqual(['two', 'one', 'two'])
    await tab.reset()
    expect([area.items.size, tab.status.get()]).toEqual([0, 'saved'])
  })

  it('restores its own state when the data is damaged while it runs', async () => {
    const area = memoryArea()
    const tab = await loadTab(await seed(webStorage(area), { n: 5 }), { n: 0 })
    area.items.set('app', 'junk')
    await tab.flush()
    expect([codes(tab), area.items.get('app.unreadable.1')]).toEqual([['invalid-data'], 'junk'])
    expect(await reload(webStorage(area), { n: 0 })).toEqual({ n: 5 })
  })

  it.each([
    ['is cut short', (text) => text.slice(0, -4)],
    ['does not fit', (text) => text.replace('["list",2]', '["gone",2]')],
  ])('loads a log up to a record that %s', async (_, damage) => {
    const storage = await seed(memoryLog(), { list: [] })
    const writer = await loadTab(storage, null)
    for (const n of [1, 2, 3, 4]) {
      writer.store.update((d) => void d.list.push(n))
      await writer.flush()
    }
    writer.dispose()
    const record = storage.keys.get('app').at(-2)
    record.text = damage(record.text)
    const tab = await loadTab(storage, null)
    expect([tab.store.get(), codes(tab)]).toEqual([{ list: [1, 2] }, ['invalid-data']])
    expect(storage.keys.get('app.unreadable.1')[0].text).toContain(record.text)
    tab.store.update((d) => void d.list.push(5))
    await tab.flush()
    expect(await reload(storage, null)).toEqual({ list: [1, 2, 5] })
  })
})

describe('a storage that fails', () => {
  it('lets the update succeed when the quota is exceeded, and saves it next time', async () => {
    const area = memoryArea()
    const tab = await loadTab(webStorage(area), { a: 0, b: 0 })
    area.full = true
    tab.store.at('a').set(1)
    await expect(tab.flush()).rejects.toThrow('quota')
    expect([tab.store.get().a, codes(tab), tab.status.get()]).toEqual([
      1,
      ['storage-failed'],
      'error',
    ])
    area.full = false
    tab.store.at('b').set(2)
    await vi.waitFor(() => expect(tab.status.get()).toBe('saved'), 10_000)
    expect(await reload(webStorage(area), null)).toEqual({ a: 1, b: 2 })
  })

  it.each([
    ['before', false],
    ['after', true],
  ])('saves a change once if an append throws %s it lands', async (_, lands) => {
    const storage = await seed(memoryLog(), { list: [] })
    const tab = await loadTab(storage, null)
    const { append } = storage
    storage.append = async (...args) => {
      storage.append = append
      if (lands) await append(...args)
      throw new Error('The connection was lost.')
    }
    tab.store.update((d) => void d.list.push(1))
    await expect(tab.flush()).rejects.toMatchObject({ code: 'storage-failed' })
    tab.store.update((d) => void d.list.push(2))
    await tab.flush()
    expect([await reload(storage, null), tab.conflicts]).toEqual([{ list: [1, 2] }, []])
  })

  it('writes nothing until a read has worked', async () => {
    const storage = await seed(memoryLog(), { a: 1, b: 0 })
    storage.written.length = 0
    storage.before = (method) => method === 'read' && Promise.reject(new Error('busy'))
    const tab = await loadTab(storage, { a: 0, b: 0 })
    tab.store.at('b').set(2)
    await expect(tab.flush()).rejects.toThrow('busy')
    expect([storage.written, codes(tab)]).toEqual([[], ['storage-failed']])
    storage.before = () => {}
    await tab.flush()
    expect(await reload(storage, null)).toEqual({ a: 1, b: 2 })
  })

  it('gives up on a log that drops what it is given', async () => {
    const storage = await seed(memoryLog(), { n: 0 })
    const tab = await loadTab({ ...storage, append() {} }, null)
    tab.store.set({ n: 1 })
    await expect(tab.flush()).rejects.toThrow('did not keep')
  })

  const denied = () => {
    throw new DOMException('Access is denied for this document.', 'SecurityError')
  }

  it.each([
    ['no storage', () => undefined],
    ['an undefined area', () => webStorage(undefined)],
    ['a name that does not exist', () => webStorage(() => noSuchStorage)],
    ['an area that is denied', () => webStorage(denied)],
    ['no IndexedDB', () => indexedDbStorage()],
  ])('leaves a working store and one report with %s', async (_, makeStorage) => {
    const tab = await loadTab(makeStorage(), { n: 0 })
    tab.store.set({ n: 1 })
    await expect(tab.flush()).rejects.toMatchObject({ code: 'storage-unavailable' })
    expect([tab.store.get(), tab.status.get()]).toEqual([{ n: 1 }, 'error'])
    expect(codes(tab)).toEqual(['storage-unavailable'])
  })
})

describe("faults in the app's code", () => {
  it('loads and saves although a subscriber and onError throw', async () => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
    onTestFinished(() => logged.mockRestore())
    const area = memoryArea()
    const storage = await seed(webStorage(area), { n: 1 })
    const store = createStore({ n: 0 })
    const fail = () => {
      throw new Error('mine')
    }
    const stop = store.subscribe(fail)
    const saved = persist(store, { key: 'app', storage, onError: fail })
    onTestFinished(saved.dispose)
    stop()
    area.full = true
    store.update((d) => void d.n++)
    await expect(saved.flush()).rejects.toThrow('quota')
    area.full = false
    await saved.flush()
    expect(await reload(storage, null)).toEqual({ n: 2 })
    expect(logged).toHaveBeenCalledTimes(2)
  })

  it('lets onError use what persist returns', async () => {
    const area = memoryArea({ app: 'junk' })
    const options = { key: 'app', storage: webStorage(area), onError: () => saved.reset() }
    const saved = persist(createStore(0), options)
    onTestFinished(saved.dispose)
    await vi.waitFor(() => expect(area.items.size).toBe(0))
  })

  it('does not save over data that the cursor has no place for', async () => {
    const storage = await seed(memoryLog(), { n: 5 })
    const store = createStore({ user: null })
    const errors = []
    const saved = persist(store.at('user', 'prefs'), {
      key: 'app',
      storage,
      onError: (e) => errors.push(e),
    })
    onTestFinished(saved.dispose)
    await saved.ready
    expect(errors.map((error) => error.code)).toEqual(['missing-path'])
    store.set({ user: {} })
    await saved.flush()
    expect(store.get()).toEqual({ user: { prefs: { n: 5 } } })
  })

  it.each([
    [{ key: '' }, 'key'],
    [{ storage: memoryArea() }, 'webStorage(localStorage)'],
    [{ version: 1.5 }, 'version'],
    [{ version: 2, migrations: { 3: (state) => state } }, 'migrations'],
    [{ migrations: [(state) => state] }, 'migrations'],
    [{ validate: {} }, 'validate'],
    [{ types: { Point: {} } }, 'types.Point'],
  ])('refuses the options %o', (options, word) => {
    const storage = webStorage(memoryArea())
    expect(() => persist(createStore(0), { key: 'app', storage, ...options })).toThrow(word)
  })
})

describe('a storage of your own', () => {
  it('may answer with an empty list for a missing key', async () => {
    const area = memoryArea({ app: 'foreign' })
    const read = (key) => (area.items.has(key) ? [area.getItem(key)] : [])
    const tab = await loadTab({ ...webStorage(area), read }, 0)
    expect(area.getItem('app.unreadable.1')).toBe('foreign')
    await tab.reset()
    expect(area.items.size).toBe(0)
  })

  it.each([['a text'], [[null]]])('is told that read cannot answer %j', async (answer) => {
    const area = memoryArea()
    const tab = await loadTab({ ...webStorage(area), read: () => answer }, 0)
    tab.store.set(1)
    await expect(tab.flush()).rejects.toThrow('a list of texts')
    expect(area.writes).toBe(0)
  })

  it('cannot hang a load by refusing every copy of damaged data', async () => {
    const tab = await loadTab({ ...webStorage(memoryArea({ app: '?' })), write: () => false }, 0)
    expect(codes(tab)).toEqual(['storage-failed'])
  })
})

it('reports a database that a later release has upgraded', async () => {
  const storage = memoryLog(() => Promise.reject(new DOMException('Too low.', 'VersionError')))
  expect(codes(await loadTab(storage, 0))).toEqual(['newer-version'])
})

it('warns of a first migration that is numbered 1, unless the version is given', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  const options = { key: 'app', storage: webStorage(memoryArea()), migrations: { 1: (old) => old } }
  persist(createStore(0), { ...options, version: 1 }).dispose()
  expect(warn).not.toHaveBeenCalled()
  persist(createStore(0), options).dispose()
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('first migration 2'))
})
