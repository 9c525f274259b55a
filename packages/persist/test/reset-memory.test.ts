import { setTimeout } from 'node:timers/promises'
import { createStore } from 'varve'
import { persist } from 'varve/persist'
import { expect, it } from 'vitest'
import { memoryLog } from './support'

it('lets a store forget a past reset', async () => {
  const store = createStore({ draft: { n: 0 } })
  async function resetWithDefaults() {
    const defaults = { n: 1 }
    const saved = persist(store.at('draft'), { key: 'app', storage: memoryLog(), defaults })
    await saved.ready
    await saved.reset()
    saved.dispose()
    return new WeakRef(defaults)
  }
  const defaults = await resetWithDefaults()
  store.set({ draft: { n: 2 } })
  // A WeakRef holds its target until the task that made it has ended.
  await setTimeout(20)
  globalThis.gc()
  expect([store.get().draft.n, defaults.deref()]).toEqual([2, undefined])
})
