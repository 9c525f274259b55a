import { readFileSync } from 'node:fs'
import { ImmutableMap, ImmutableVector } from 'varve'
import { describe, expect, it, onTestFinished } from 'vitest'
import * as released from '../../../test/golden/persist/release-0.1.0.js'
import { codes, edit, gate, loadTab, memoryLog, reload, storages } from './support'

async function loadOldTab(storage, defaults) {
  const store = released.createStore(defaults)
  const errors = []
  const saved = released.persist(store, { key: 'app', storage, onError: (e) => errors.push(e) })
  onTestFinished(saved.dispose)
  await saved.ready
  return { store, errors, ...saved }
}

it('opens, extends and folds a log that release 0.1.0 wrote', async () => {
  const storage = memoryLog()
  const golden = new URL('../../../test/golden/persist/v1-released-log.json', import.meta.url)
  storage.keys.set('app', JSON.parse(readFileSync(golden, 'utf8')))
  const rows = Array.from({ length: 20 }, (_, at) => (at + 1) % 20).map((id) => ({
    id,
    title: id === 4 ? 'Edited' : `Row ${id}`,
  }))
  const stored = {
    rows: ImmutableVector.from(rows),
    tags: ImmutableMap.from([['due', new Date(0)]]),
  }
  const tab = await loadTab(storage, { hint: true })
  expect(tab.store.get()).toEqual(stored)
  for (const text of ['short', 'long'.repeat(10_000)]) {
    await edit(tab, (d) => void (d.text = text))
    expect(await reload(storage, { hint: true })).toEqual({ ...stored, text })
  }
  expect(storage.keys.get('app')).toHaveLength(1)
})

describe.each(storages)('a tab of release 0.1.0 on %s', (_, makeStorage) => {
  it('is followed until a new tab writes, and then stops without harm', async () => {
    const storage = makeStorage()
    const old = await loadOldTab(storage, { a: 0, b: 0 })
    await edit(old, (d) => void d.a++)
    const tab = await loadTab(storage, { a: 0, b: 0 })
    await edit(old, (d) => void d.a++)
    await edit(tab, (d) => void d.b++)
    await expect(edit(old, (d) => void (d.a = 9))).rejects.toMatchObject({ code: 'newer-version' })
    old.dispose()
    await old.flush().catch(() => {})
    expect([await reload(storage, null), codes(tab)]).toEqual([{ a: 2, b: 1 }, []])
    expect(codes(await loadOldTab(storage, null))).toEqual(['newer-version'])
  })
})

it.each(['before', 'after'])(
  'loses nothing if killed %s a large checkpoint is rewritten',
  async (moment) => {
    const storage = memoryLog()
    const state = { notes: Array.from({ length: 1200 }, (_, n) => `${n}`.padEnd(1000)), n: 0 }
    const old = await loadOldTab(storage, state)
    await edit(
      old,
      (d) => void d.n++,
      (d) => void d.n++,
    )
    old.dispose()
    const killed = gate()
    async function write(...args) {
      if (moment === 'after') await storage.write(...args)
      killed.open()
      return new Promise(() => {})
    }
    await loadTab({ ...storage, write }, null)
    await killed.opened
    const left = memoryLog()
    left.keys.set('app', storage.keys.get('app'))
    expect(left.keys.get('app')[0].text).toContain(`"varvePersist":${moment === 'after' ? 2 : 1}`)
    expect(await reload(left, null)).toEqual({ ...state, n: 2 })
  },
)
