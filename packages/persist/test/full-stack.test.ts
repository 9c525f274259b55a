import { expect, it } from 'vitest'
import { loadTab, memoryLog, reload, seed } from './support'

it('does not take data for damaged because the call stack ran out while it was read', async () => {
  class Tree {}
  const codec = (decode) => ({ types: { tree: { type: Tree, encode: () => 1, decode } } })
  const sound = codec(() => new Tree())
  const storage = await seed(memoryLog(), { tree: new Tree() }, sound)

  const endless = () => [endless()]
  const tab = await loadTab(storage, null, codec(endless))
  tab.store.set({ edited: true })
  await expect(tab.flush()).rejects.toMatchObject({ code: 'too-deep' })
  tab.dispose()
  expect(await reload(storage, null, sound)).toStrictEqual({ tree: new Tree() })
})
