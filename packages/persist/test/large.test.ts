import { immerable } from 'immer'
import { ImmutableMap, ImmutableSet, ImmutableVector, List, serialize, SortedMap } from 'varve'
import { RotatedVec } from 'varve/buffers'
import { webStorage } from 'varve/persist'
import { describe, expect, it, onTestFinished } from 'vitest'
import {
  codes,
  edit,
  loadTab,
  makeRows,
  memoryArea,
  memoryLog,
  openTab,
  reload,
  seed,
} from './support'

const rows = makeRows(30_000)
const entries = rows.toArray().map((row) => [`k${row.id}`, row])

class Table {
  [immerable] = true
  rows = rows
}
const descending = (a, b) => (a < b ? 1 : a > b ? -1 : 0)
const options = { types: { Table, RotatedVec }, orders: { descending } }

describe('a large state', () => {
  it.each([
    ['a vector', () => rows],
    ['an array', () => rows.toArray()],
    ['an array with holes', () => Object.assign(rows.toArray(), { length: 30_005 })],
    ['a list', () => List.from(rows)],
    ['a buffer', () => RotatedVec.from(rows)],
    ['a map', () => ImmutableMap.from(entries)],
    ['a sorted map', () => SortedMap.from(entries, descending)],
    ['a native map', () => new Map(entries)],
    ['a set', () => ImmutableSet.from(rows)],
    ['a native set', () => new Set([rows, 1])],
    ['an object', () => Object.fromEntries([...entries, ['__proto__', 1]])],
    ['an instance', () => new Table()],
    ['columns', () => [1, { cards: rows }, 2, [rows]]],
  ])('comes back whole from lines, as %s', async (name, make) => {
    const state = { before: 1, data: make(), after: 2 }
    const storage = await seed(memoryLog(), state, options)
    const longest = Math.max(...storage.written[0].split('\n').map((line) => line.length))
    expect(longest < 700_000).toBe(name !== 'an array with holes')
    const loaded = await reload(storage, null, options)
    expect(serialize(loaded, options) === serialize(state, options)).toBe(true)
    expect(Object.isFrozen(loaded.data)).toBe(true)
  })

  it('finds every key of a map and a set that came in lines, and edits them', async () => {
    // These numbers share the low bits of their hashes, and so a branch of the trie.
    const keys = [...entries.map(([key]) => key), NaN, 0.5, null, 1n]
    for (let n = 0; n < 15_000; n++) keys.push(n << 12)
    const state = {
      map: ImmutableMap.from(keys.map((key, index) => [key, index])),
      set: ImmutableSet.from(keys),
    }
    const { map, set } = await reload(await seed(memoryLog(), state), null)
    expect(keys.filter((key, at) => map.get(key) !== at || set.rank(key).index !== at)).toEqual([])
    const edited = map.delete('k5').set('new', 1)
    expect([edited.has('k5'), edited.last(), edited.size]).toEqual([false, ['new', 1], keys.length])
    expect([map.get('k5'), map.has('new')]).toEqual([5, false])
  })

  it('keeps keys that are empty, or that hold what joins the others', async () => {
    const odd = entries.toSpliced(5, 0, ['', 1], ['\ud800', 2]).toSpliced(20_000, 0, ['a|b', 3])
    const { map } = await reload(await seed(memoryLog(), { map: ImmutableMap.from(odd) }), null)
    expect(map.equals(ImmutableMap.from(odd))).toBe(true)
  })

  it('names the key of a value that is left out of a line', async () => {
    const storage = memoryLog()
    const tab = await loadTab(storage, null)
    tab.store.set({ map: ImmutableMap.from(entries).set('k20000', () => {}) })
    await expect(tab.flush()).rejects.toThrow('k20000')
    const { map } = await reload(storage, null)
    expect([map.size, map.has('k20000'), map.get('k20000')]).toEqual([30_000, true, undefined])
  })

  it.each([
    ['two lines of a map have the same key', ['|k29999"', '|k0"']],
    ['a line of a map lacks a key', ['|k29999"', '"']],
  ])('is damaged if %s', async (_, damage) => {
    const storage = await seed(memoryLog(), { map: ImmutableMap.from(entries) })
    const [record] = storage.keys.get('app')
    record.text = record.text.replace(...damage)
    const tab = await loadTab(storage, null)
    expect([tab.store.get(), codes(tab)]).toEqual([null, ['invalid-data']])
  })

  it('loads at once from web storage, and may be migrated in place', async () => {
    const storage = await seed(webStorage(memoryArea()), { rows: rows.toArray() })
    const migrations = { 2: (old) => (delete old.rows[5].name, old.rows.pop(), old) }
    const loaded = openTab(storage, null, { migrations }).store.get().rows
    expect([loaded.length, loaded[5]]).toEqual([29_999, { id: 5 }])
  })

  it('shows its progress, and lets the page run while it loads', async () => {
    const tab = openTab(await seed(memoryLog(), { rows }), null)
    const seen = []
    const timer = setInterval(() => seen.push(tab.progress.get()))
    onTestFinished(() => clearInterval(timer))
    const reported = []
    tab.progress.subscribe((part) => reported.push(part))
    await tab.ready
    expect(seen.some((part) => part > 0 && part < 1)).toBe(true)
    expect([reported.toSorted(), reported.at(-1)]).toEqual([reported, 1])
  })

  it.each([
    ['lacks a line', (lines) => lines.toSpliced(3, 1)],
    ['lacks its end', (lines) => lines.slice(0, -1)],
    ['has lines out of order', (lines) => lines.with(2, lines[3]).with(3, lines[2])],
  ])('is damaged, and not loaded in part, if it %s', async (_, damage) => {
    const storage = await seed(memoryLog(), { rows })
    const [record] = storage.keys.get('app')
    record.text = damage(record.text.split('\n')).join('\n')
    const tab = await loadTab(storage, null)
    expect([tab.store.get(), codes(tab)]).toEqual([null, ['invalid-data']])
  })

  it('is not written again at each load for having one long line', async () => {
    const storage = await seed(memoryLog(), { text: 'x'.repeat(1_100_000) })
    const tab = await loadTab(storage, null)
    await edit(tab, (d) => void (d.n = 1))
    expect(storage.written.map((text) => text.length > 1000)).toEqual([true, false])
  })

  it('counts all of its lines for maxLength', async () => {
    const limit = { maxLength: 700_000 }
    await expect(seed(memoryLog(), { rows }, limit)).rejects.toMatchObject({ code: 'too-large' })
    const storage = await seed(memoryLog(), { rows })
    expect(codes(await loadTab(storage, null, limit))).toEqual(['too-large'])
  })

  const columns = [0, 1, 2, 3].map((id) => ({
    id,
    cards: rows.slice(0, 12_000).map((row) => ({ ...row, id: `${id}.${row.id}` })),
  }))
  it.each([
    ['a moved column', 1000, (d) => void d.columns.move(0, 2)],
    [
      'a moved and edited column',
      1000,
      (d) => void (d.columns.move(0, 2), (d.columns.get(2).cards.get(1).name = '')),
    ],
    ['a row moved in an array', 1000, (d) => void d.plain.push(d.plain.shift())],
    ['a renamed key', 1000, (d) => void ((d.named.after = d.named.before), delete d.named.before)],
    ['a renamed key of a map', 1000, (d) => void d.byName.set('b', d.byName.get('a')).delete('a')],
    [
      'a thousand edits',
      100_000,
      (d) => {
        for (let at = 0; at < 12_000; at += 12) d.columns.get(0).cards.get(at).name = ''
      },
    ],
  ])('saves %s as a short change', async (_, limit, recipe) => {
    const state = {
      columns: ImmutableVector.from(columns),
      plain: rows.toArray(),
      named: { before: makeRows(500) },
      byName: ImmutableMap.from([['a', makeRows(400)]]),
    }
    const storage = memoryLog()
    const tab = await loadTab(storage, state)
    await expect.poll(() => storage.written.length, { timeout: 30_000 }).toBe(1)
    await edit(tab, recipe)
    expect(storage.written.slice(1).join('').length).toBeLessThan(limit)
    // The defaults must not bring a renamed key back.
    expect(serialize(await reload(storage, state)) === serialize(tab.store.get())).toBe(true)
  })
})
