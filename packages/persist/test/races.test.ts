import { expect, it } from 'vitest'
import { edit, loadTab, memoryLog, reload, seed } from './support'

it('saves in the end, when another tab wins many races in a row', async () => {
  const storage = await seed(memoryLog(), { mine: 0, theirs: 0 })
  const other = await loadTab(storage, null)
  async function append(key, record) {
    if (other.store.get().theirs < 50) await edit(other, (d) => void d.theirs++)
    return storage.append(key, record)
  }
  // Another storage object, so that the two do not take turns.
  const tab = await loadTab({ ...storage, append }, null)
  await edit(tab, (d) => void d.mine++)
  expect(tab.errors).toEqual([])
  expect(await reload(storage, null)).toEqual({ mine: 1, theirs: 50 })
})
