import fc from 'fast-check'
import { ImmutableMap, ImmutableVector } from 'varve'
import { expect, it } from 'vitest'
import { loadTab, memoryLog, reload } from './support'

const fragments = [
  '',
  '"',
  '[',
  ']',
  '{',
  '}',
  ',',
  '\n',
  '0',
  '-1',
  '1e9',
  'null',
  '"__proto__"',
  '"$0"',
  '"remove"',
]

it('survives any damage to stored records, and destroys none of them', async () => {
  const defaults = { rows: ImmutableVector.of({ n: 0 }), map: ImmutableMap.empty(), gone: 1 }
  const source = memoryLog()
  const writer = await loadTab(source, defaults)
  for (const recipe of [
    (d) => void d.rows.push({ n: 1n }),
    (d) => void d.map.set('k', [new Date(0)]),
    (d) => void delete d.gone,
    (d) => void (d.rows.remove(0), d.map.get('k').push(undefined)),
  ]) {
    writer.store.update(recipe)
    await writer.flush()
  }
  writer.dispose()

  const outcomes = new Set()
  const cut = fc.tuple(fc.nat(3), fc.nat(), fc.nat(12), fc.constantFrom(...fragments))
  const property = fc.asyncProperty(fc.array(cut, { minLength: 1, maxLength: 2 }), async (cuts) => {
    const records = structuredClone(source.keys.get('app'))
    for (const [which, position, length, fragment] of cuts) {
      const { text } = records[which]
      const at = position % text.length
      records[which].text = text.slice(0, at) + fragment + text.slice(at + length)
    }
    const storage = memoryLog()
    storage.keys.set('app', records)
    const tab = await loadTab(storage, defaults)
    tab.store.set({ ...defaults, edited: true })
    const saved = await tab.flush().then(
      () => true,
      () => false,
    )
    tab.dispose()

    expect(tab.errors.filter((error) => error.code === 'storage-failed')).toEqual([])
    outcomes.add(tab.errors[0]?.code)
    if (!saved) return void expect(storage.keys.get('app')).toBe(records)
    if (tab.errors.length > 0) {
      const bytes = records.map((record) => record.text).join('\n')
      expect(storage.keys.get('app.unreadable.1')[0].text).toBe(bytes)
    }
    expect(await reload(storage, defaults)).toEqual(tab.store.get())
  })
  await fc.assert(property, { seed: 2026, numRuns: 600 })
  expect([...outcomes]).toEqual(expect.arrayContaining([undefined, 'invalid-data', 'unregistered']))
  expect(Object.keys(Object.prototype)).toEqual([])
})
