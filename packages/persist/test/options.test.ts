import { createHistory, createStore, ImmutableMap } from 'varve'
import { fromReduxPersist, fromZustand, persist, webStorage } from 'varve/persist'
import { describe, expect, it, onTestFinished } from 'vitest'
import {
  codes,
  edit,
  gate,
  loadTab,
  memoryArea,
  memoryLog,
  openTab,
  reload,
  seed,
  storages,
} from './support'

describe.each(storages)('with %s', (_, makeStorage) => {
  const defaults = {
    theme: 'light',
    user: { name: '', token: '' },
    drafts: ImmutableMap.from([
      ['open', ''],
      ['private', ''],
    ]),
    search: '',
  }

  describe.each([
    ['pick', { pick: ['theme', ['user', 'name'], ['drafts', 'open']] }],
    ['omit', { omit: ['search', ['user', 'token'], ['drafts', 'private']] }],
    ['both', { pick: ['theme', 'user', ['drafts', 'open']], omit: [['user', 'token']] }],
  ])('%s', (_, options) => {
    const hide = (text) => (d) =>
      void ((d.search = d.user.token = text), d.drafts.set('private', text))
    const share = (d) =>
      void ((d.theme = 'dark'), (d.user.name = 'Ada'), d.drafts.set('open', 'hi'))
    const shared = (text) => ({
      theme: 'dark',
      user: { name: 'Ada', token: text },
      drafts: ImmutableMap.from([
        ['open', 'hi'],
        ['private', text],
      ]),
      search: text,
    })

    it('keeps the rest from the storage and from other tabs', async () => {
      const storage = makeStorage()
      const [a, b] = [
        await loadTab(storage, defaults, options),
        await loadTab(storage, defaults, options),
      ]
      b.store.update(hide('mine'))
      expect(b.status.get()).toBe('saved')
      await edit(a, hide('secret'), share)
      await b.flush()
      expect((await storage.read('app')).join()).not.toMatch(/secret|mine|token|private|search/)
      expect([a.store.get(), b.store.get()]).toEqual([shared('secret'), shared('mine')])
      expect(await reload(storage, defaults, options)).toEqual(shared(''))
      await b.reset()
      expect(b.store.get()).toMatchObject({ theme: 'light', user: { name: '', token: 'mine' } })
    })

    it('neither loads nor keeps the rest that an earlier release stored', async () => {
      const storage = await seed(makeStorage(), shared('old'))
      expect(await reload(storage, defaults, options)).toEqual(shared(''))
      expect((await storage.read('app')).join()).not.toContain('old')
    })

    it('follows a parent that becomes null and comes back', async () => {
      const storage = makeStorage()
      const tab = await loadTab(storage, defaults, options)
      await edit(tab, (d) => void (d.user = null))
      expect((await reload(storage, defaults, options)).user).toBeNull()
      await edit(tab, (d) => void (d.user = { name: 'Bo', token: 'secret' }))
      expect((await reload(storage, defaults, options)).user).toEqual({ name: 'Bo', token: '' })
    })
  })

  it('fills in and resets from the option defaults', async () => {
    const options = { defaults: { n: 0, added: 0 } }
    const tab = await loadTab(await seed(makeStorage(), { n: 1 }), { n: 7, added: 7 }, options)
    expect([tab.store.get(), tab.conflicts]).toEqual([{ n: 1, added: 0 }, []])
    await tab.reset()
    expect(tab.store.get()).toEqual(options.defaults)

    const empty = makeStorage()
    expect(await reload(empty, { n: 7, added: 7 }, options)).toEqual({ n: 7, added: 7 })
    expect(await reload(empty, null)).toEqual({ n: 7, added: 7 })
  })

  it('fills in nothing with fillDefaults: false', async () => {
    const storage = await seed(makeStorage(), { a: 1 })
    expect(await reload(storage, { a: 0, b: 0 }, { fillDefaults: false })).toEqual({ a: 1 })
  })

  it("shows none of another tab's changes with tabs: false, and loses none", async () => {
    const storage = await seed(makeStorage(), { x: 0, list: [] })
    const [alone, other] = [
      await loadTab(storage, null, { tabs: false }),
      await loadTab(storage, null),
    ]
    await edit(other, (d) => void (d.x++, d.list.push('other')))
    await edit(
      alone,
      (d) => void d.list.push(1),
      (d) => void d.list.push(2),
    )
    expect([alone.store.get(), alone.status.get()]).toEqual([{ x: 0, list: [1, 2] }, 'saved'])
    await expect
      .poll(() => [other.store.get().x, other.store.get().list.toSorted()])
      .toEqual([1, [1, 2, 'other']])
  })

  describe('switchKey', () => {
    const start = { notes: [], name: '' }

    it('carries nothing of one account to the next', async () => {
      const storage = await seed(makeStorage(), { notes: ['of b'], name: 'b' }, { key: 'b' })
      const store = createStore(start)
      const history = createHistory(store)
      const saved = persist(store, { key: 'a', storage, history })
      onTestFinished(saved.dispose)
      await saved.ready
      store.set({ notes: ['of a'], name: 'a' })
      const switched = saved.switchKey('b')
      expect(JSON.stringify(store.get())).not.toContain('of a')
      await switched
      expect([store.get().name, history.undo(), saved.status.get()]).toEqual(['b', false, 'saved'])
      store.update((d) => void d.notes.push('more'))
      await saved.switchKey('a')
      expect(store.get()).toEqual({ notes: ['of a'], name: 'a' })
      expect([history.undo(), store.get()]).toEqual([true, start])
      expect((await storage.read('b')).join()).not.toContain('of a')
      expect((await reload(storage, null, { key: 'b' })).notes).toEqual(['of b', 'more'])
    })

    it('gives each edit to the key of its time, when calls overlap', async () => {
      const storage = makeStorage()
      const tab = openTab(storage, start, { key: 'a' })
      const switches = ['b', 'a', 'c', 'a'].map((key, n) => {
        tab.store.update((d) => void d.notes.push(n))
        return tab.switchKey(key)
      })
      await Promise.all(switches)
      expect(tab.store.get().notes).toEqual([0, 2])
      for (const [key, notes] of [
        ['b', [1]],
        ['c', [3]],
      ]) {
        expect((await reload(storage, null, { key })).notes).toEqual(notes)
      }
    })

    it('works from a commit listener', async () => {
      const storage = makeStorage()
      const tab = await loadTab(storage, start, { key: 'a' })
      let switched
      const stop = tab.store.onCommit(() => {
        stop()
        tab.store.at('name').set('last')
        switched = tab.switchKey('b')
      })
      tab.store.at('notes').set([1])
      await switched
      expect([tab.store.get(), await reload(storage, null, { key: 'a' })]).toEqual([
        start,
        { notes: [1], name: 'last' },
      ])
    })
  })
})

describe('switchKey', () => {
  it('does not show an account whose load ends after it was left', async () => {
    const storage = await seed(memoryLog(), { name: 'a' })
    const slow = gate()
    storage.before = () => slow.opened
    const tab = openTab(storage, { name: '' })
    const switched = tab.switchKey('b')
    slow.open()
    await Promise.all([switched, tab.ready])
    expect(tab.store.get()).toEqual({ name: '' })
  })

  it('switches although the last edits cannot be saved, says so, and saves them later', async () => {
    const area = memoryArea()
    const tab = await loadTab(webStorage(area), { name: '' })
    area.full = true
    tab.store.set({ name: 'a' })
    await expect(tab.switchKey('b')).rejects.toThrow('quota')
    expect(tab.store.get()).toEqual({ name: '' })
    area.full = false
    await expect.poll(() => area.getItem('app'), { timeout: 20_000 }).toContain('"a"')
  })

  it('refuses a bad key, a recipe and a disposed store', async () => {
    const tab = await loadTab(memoryLog(), { n: 0 })
    await expect(tab.switchKey('')).rejects.toThrow('key')
    let inRecipe
    tab.store.update(() => void (inRecipe = tab.switchKey('b')))
    await expect(inRecipe).rejects.toThrow('recipe')
    tab.dispose()
    await expect(tab.switchKey('b')).rejects.toThrow('dispose')
  })
})

describe('foreign data', () => {
  const zustand = '{"state":{"bears":7},"version":0}'

  it.each([
    [zustand, fromZustand],
    ['{"bears":"7","_persist":"{\\"version\\":-1,\\"rehydrated\\":true}"}', fromReduxPersist],
    ['bears=7', async (text) => ({ bears: Number(text.slice(6)) })],
  ])('imports %s once, and keeps it until a reset', async (text, importFrom) => {
    const area = memoryArea({ app: text })
    const tab = await loadTab(webStorage(area), { bears: 0, fish: 1 }, { importFrom })
    expect([tab.store.get(), tab.errors]).toEqual([{ bears: 7, fish: 1 }, []])
    expect([await reload(webStorage(area), null), area.getItem('app.imported.1')]).toEqual([
      tab.store.get(),
      text,
    ])
    await tab.reset()
    expect(area.items.size).toBe(0)
  })

  it.each([
    [{}, 'invalid-data', 'importFrom'],
    [{ importFrom: fromReduxPersist }, 'migration-failed', 'Redux Persist did not write it'],
    [{ importFrom() {} }, 'migration-failed', 'returned nothing'],
    [{ importFrom: fromZustand, validate: () => false }, 'validation-failed', 'false'],
  ])('is left in place with %o', async (options, code, words) => {
    const area = memoryArea({ app: zustand })
    const tab = await loadTab(webStorage(area), { bears: 0 }, options)
    await expect(edit(tab, (d) => void d.bears++)).rejects.toThrow(words)
    expect([codes(tab), [...area.items]]).toEqual([[code], [['app', zustand]]])
  })

  it('is not imported again when an old tab writes it back', async () => {
    const area = memoryArea({ app: zustand })
    const tab = await loadTab(webStorage(area), { bears: 0 }, { importFrom: fromZustand })
    await edit(tab, (d) => void d.bears++)
    area.setItem('app', zustand)
    await tab.flush()
    expect(await reload(webStorage(area), null)).toEqual({ bears: 8 })
  })
})

it.each([
  [{ pick: 'theme' }, 'pick'],
  [{ omit: [[]] }, 'omit'],
  [{ importFrom: 'zustand' }, 'importFrom'],
  [{ history: createHistory(createStore(0)) }, 'same store'],
])('refuses the options %o', (options, word) => {
  expect(() => openTab(memoryLog(), {}, options)).toThrow(word)
})
