import fc from 'fast-check'
import { ImmutableMap, ImmutableSet, ImmutableVector } from 'varve'
import { webStorage } from 'varve/persist'
import { describe, expect, it, vi } from 'vitest'
import { cases } from '../../../test/long-run'
import { loadTab, memoryArea, memoryLog, reload, seed, storages } from './support'

const rowsOf = (...titles) => titles.map((title) => ({ title, done: false }))
const titles = (rows) => [...rows].map((row) => row.title + (row.done ? '!' : '')).join(' ')

describe.each(storages)('two tabs on %s', (_, makeStorage) => {
  /** Both tabs edit before either hears of the other. The second saves later. */
  async function race(state, first, second, options = {}) {
    const storage = await seed(makeStorage(), state, options)
    const [a, b] = [await loadTab(storage, null, options), await loadTab(storage, null, options)]
    a.store.update(first)
    b.store.update(second)
    for (const tab of [a, b, a]) await tab.flush()
    expect(a.store.get()).toEqual(b.store.get())
    expect(await reload(storage, null, options)).toEqual(b.store.get())
    expect([a.errors, b.errors, a.conflicts]).toEqual([[], [], []])
    return { state: b.store.get(), conflicts: b.conflicts }
  }

  it('hear of each other, keep both edits and do not echo', async () => {
    const storage = await seed(makeStorage(), { x: 0, y: 0 })
    const [a, b] = [await loadTab(storage, null), await loadTab(storage, null)]
    const write = vi.spyOn(storage, storage.append ? 'append' : 'write')
    const commits = []
    a.store.onCommit(({ origin }) => commits.push(origin))
    a.store.at('x').set(1)
    b.store.at('y').set(2)
    await vi.waitFor(() => {
      for (const tab of [a, b]) {
        expect([tab.store.get(), tab.status.get()]).toEqual([{ x: 1, y: 2 }, 'saved'])
      }
    }, 10_000)
    await Promise.all([a.flush(), b.flush()])
    expect(write).toHaveBeenCalledTimes(2)
    expect(commits).toEqual([undefined, 'external'])
  })

  it('keep the identity of what the other tab did not change', async () => {
    const rows = ImmutableVector.from(
      rowsOf('a', 'b', 'c').map((row) => ({ ...row, tags: [new Date(1)] })),
    )
    const storage = await seed(makeStorage(), { rows, other: new Set([{ n: 1 }]) })
    const [a, b] = [await loadTab(storage, null), await loadTab(storage, null)]
    const before = b.store.get()
    a.store.update((d) => void d.rows.unshift({ title: 'new' }))
    await a.flush()
    await b.flush()
    expect(b.store.get().other).toBe(before.other)
    expect(b.store.get().rows.get(3)).toBe(before.rows.get(2))
  })

  it('give one value to the later save, and the other version to onConflict', async () => {
    const { state, conflicts } = await race(
      { user: { name: 'a', age: 1 }, same: 0, gone: { n: 1 } },
      (d) => void ((d.user = { name: 'first', age: 2 }), (d.same = 1), d.gone.n++),
      (d) => void ((d.user.name = 'second'), (d.same = 1), delete d.gone),
    )
    expect(state).toEqual({ user: { name: 'second', age: 2 }, same: 1 })
    expect(conflicts).toEqual([
      { path: ['user', 'name'], kept: 'second', lost: 'first' },
      { path: ['gone'], kept: undefined, lost: { n: 2 } },
    ])
  })

  it('merge maps and sets by key, also where the keys are objects', async () => {
    const { state, conflicts } = await race(
      {
        map: ImmutableMap.from([
          [1, { a: 0, b: 0 }],
          [2, {}],
        ]),
        set: ImmutableSet.of({ n: 1 }, { n: 2 }),
      },
      (d) => void (d.map.set(3, {}).get(1).a++, d.set.delete([...d.set][0])),
      (d) => void (d.map.delete(2).get(1).b++, d.set.delete([...d.set][1]).add({ n: 3 })),
    )
    expect([...state.map]).toEqual([
      [1, { a: 1, b: 1 }],
      [3, {}],
    ])
    expect([[...state.set], conflicts]).toEqual([[{ n: 3 }], []])
  })

  it('do not take a reloaded class instance for a change', async () => {
    const types = { URL: { type: URL, encode: String, decode: (text) => new URL(text) } }
    const { state, conflicts } = await race(
      { link: new URL('urn:a'), n: 0 },
      (d) => void d.n++,
      (d) => void (d.link = new URL('urn:b')),
      { types },
    )
    expect([state.link.href, state.n, conflicts]).toEqual(['urn:b', 1, []])
  })

  const finish = (title) => (d) => void (d.rows.find((row) => row.title === title).done = true)
  const byTitleDown = (a, b) => (a.title < b.title ? 1 : -1)

  describe.each([
    ['an array', (rows) => rows],
    ['a vector', (rows) => ImmutableVector.from(rows)],
  ])('on %s of rows with no id', (_, wrap) => {
    const start = () => ({ rows: wrap(rowsOf('a', 'b', 'c', 'd')) })

    it.each([
      ['an edit to another row', finish('a'), 'a! b c! d'],
      ['an edit to another field', (d) => void (d.rows.at(2).title = 'x'), 'a b x! d'],
      ['an insert', (d) => void d.rows.unshift(...rowsOf('z')), 'z a b c! d'],
      ['a removal', (d) => void d.rows.splice(0, 2), 'c! d'],
      ['a sort', (d) => void d.rows.sort(byTitleDown), 'd c! b a'],
      ['a shift and a push', (d) => void (d.rows.shift(), d.rows.push(...rowsOf('e'))), 'b c! d e'],
    ])('an edit follows its row across %s', async (_, other, expected) => {
      for (const order of [
        [other, finish('c')],
        [finish('c'), other],
      ]) {
        const { state, conflicts } = await race(start(), ...order)
        expect([titles(state.rows), conflicts]).toEqual([expected, []])
      }
    })

    it('an edit to a removed row lands on no other', async () => {
      const replace = (d) => void (d.rows.splice(2, 1), d.rows.push(...rowsOf('e')))
      for (const order of [
        [replace, finish('c')],
        [finish('c'), replace],
      ]) {
        const { state, conflicts } = await race(start(), ...order)
        expect(titles(state.rows)).toBe('a b d e')
        expect(conflicts).toEqual([{ path: ['rows', 2], lost: { title: 'c', done: true } }])
      }
    })

    it('both keep their new rows and their edits', async () => {
      const { state, conflicts } = await race(
        start(),
        (d) => void (d.rows.push(...rowsOf('first')), finish('b')(d)),
        (d) => void d.rows.unshift(...rowsOf('second')),
      )
      expect([titles(state.rows), conflicts]).toEqual(['second a b! c d first', []])
    })
  })

  it('follow a reset in the other tab', async () => {
    const storage = await seed(makeStorage(), { x: 1, y: 1 })
    const [a, b] = [await loadTab(storage, { x: 0, y: 0 }), await loadTab(storage, { x: 0, y: 0 })]
    await a.reset()
    await vi.waitFor(() => expect(b.store.get()).toEqual({ x: 0, y: 0 }), 10_000)
    expect(await storage.read('app')).toBeUndefined()
  })
})

describe('races', () => {
  it.each([
    ['stored data', true],
    ['empty storage', false],
  ])('repairs a write that a tab with a stale view of %s wrote over', async (_, seeded) => {
    const area = memoryArea()
    const storage = webStorage(area)
    const defaults = { list: [], y: 0 }
    if (seeded) await seed(storage, defaults)
    const stale = memoryArea(Object.fromEntries(area.items))
    const [a, b] = [await loadTab(storage, defaults), await loadTab(webStorage(stale), defaults)]
    const list = Array.from({ length: 50 }, (_, n) => n)
    for (const n of list) {
      a.store.update((d) => void d.list.push(n))
      await a.flush()
    }
    for (const n of list) {
      b.store.at('y').set(n)
      await b.flush()
    }
    area.items.set('app', stale.items.get('app'))
    await a.flush()
    expect(await reload(storage, defaults)).toEqual({ list, y: 49 })
  })

  it('does not take an edit that follows a reset for a race', async () => {
    const defaults = { x: 0, y: 0 }
    const area = memoryArea()
    const storage = await seed(webStorage(area), defaults)
    const a = await loadTab(storage, defaults)
    a.store.at('x').set(1)
    await a.flush()
    const unseen = memoryArea(Object.fromEntries(area.items))
    const b = await loadTab(webStorage(unseen), defaults)
    await b.reset()
    b.store.at('y').set(1)
    await b.flush()
    area.items.set('app', unseen.items.get('app'))
    await a.flush()
    expect(a.store.get()).toEqual({ x: 0, y: 1 })
  })

  it("ignores a closing tab's change that comes just after a reset", async () => {
    const storage = await seed(memoryLog(), { x: 1, y: 1 })
    const tab = await loadTab(storage, { x: 0, y: 0 })
    tab.store.at('y').set(2)
    await (await loadTab(storage, { x: 0, y: 0 })).reset()
    tab.dispose()
    await tab.flush()
    expect(await reload(storage, null)).toEqual({ x: 0, y: 2 })
  })

  it('loses nothing when three tabs with no lock interleave every storage call', async () => {
    const step = fc.tuple(
      fc.nat(2),
      fc.constantFrom('edit', 'edit', 'big', 'flush', 'hide', 'wait'),
    )
    const page = new EventTarget()
    vi.stubGlobal('addEventListener', page.addEventListener.bind(page))
    vi.stubGlobal('removeEventListener', page.removeEventListener.bind(page))
    const property = fc.asyncProperty(
      fc.array(step, { minLength: 40, maxLength: 80 }),
      fc.infiniteStream(fc.nat(12)),
      async (steps, pauses) => {
        const pause = async () => {
          for (let turns = pauses.next().value * 3; turns > 0; turns--) await undefined
        }
        const defaults = { own: [0, 1, 2].map((id) => ({ id, list: [], text: '' })) }
        const storage = memoryLog(pause)
        const tabs = await Promise.all([0, 1, 2].map(() => loadTab(storage, defaults)))
        const expected = structuredClone(defaults)
        for (const [n, [who, action]] of steps.entries()) {
          const edit = (d) => {
            d.own[who].list.push(n)
            if (action === 'big') d.own[who].text = `${n}`.padEnd(n % 5 ? 15_000 : 40_000)
          }
          if (action === 'flush') tabs[who].flush()
          else if (action === 'hide') page.dispatchEvent(new Event('pagehide'))
          else if (action === 'wait') await pause()
          else {
            edit(expected)
            tabs[who].store.update(edit)
          }
        }
        for (const tab of [...tabs, ...tabs]) await tab.flush()
        for (const tab of tabs) {
          tab.dispose()
          expect([tab.store.get(), tab.errors, tab.conflicts]).toEqual([expected, [], []])
        }
        expect(await reload(storage, defaults)).toEqual(expected)
      },
    )
    await fc
      .assert(property, { seed: 7, numRuns: cases(60), endOnFailure: true })
      .finally(vi.unstubAllGlobals)
  })
})
