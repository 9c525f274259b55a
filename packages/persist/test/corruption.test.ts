import 'fake-indexeddb/auto'
import { createStore } from 'varve'
import { indexedDbStorage, persist } from 'varve/persist'
import { expect, it, onTestFinished } from 'vitest'

async function load(name) {
  const store = createStore({ n: 0 })
  const errors = []
  const onError = (error) => errors.push(error)
  const saved = persist(store, { key: 'app', storage: indexedDbStorage(name), onError })
  onTestFinished(() => saved.dispose())
  await saved.ready
  return { store, saved, errors }
}

it('reports once that the browser deleted a corrupt database, and goes on saving', async () => {
  const { prototype } = IDBVersionChangeEvent
  Object.assign(prototype, { dataLoss: 'total', dataLossMessage: 'checksum mismatch' })
  const { store, saved, errors } = await load('torn')
  Object.assign(prototype, { dataLoss: 'none', dataLossMessage: '' })
  store.at('n').set(1)
  await saved.flush()
  expect(errors).toMatchObject([
    { code: 'storage-failed', message: expect.stringMatching(/"app" is gone: checksum mismatch/) },
  ])
  const next = await load('torn')
  expect([next.store.get(), next.errors]).toEqual([{ n: 1 }, []])
})

it('reports nothing on a first visit', async () => {
  expect((await load('new')).errors).toEqual([])
})
