import { createHistory, createOptimistic } from 'varve'
import { describe, expect, it } from 'vitest'
import { edit, gate, loadTab, memoryLog, reload, seed, storages } from './support'

const start = { posts: [], text: '', local: { n: 0 } }
const ofAlice = { ...start, posts: [{ id: 'alice' }] }
const omit = ['local']

/** Makes an optimistic edit, and gives the functions that answer its request. */
function send(server, recipe) {
  const { open, opened } = gate()
  const sent = server.mutate(recipe, () => opened).catch(() => {})
  return {
    accept: () => (open(), sent),
    refuse: () => (open(Promise.reject(new Error('refused'))), sent),
  }
}

const pause = (time) => new Promise((resolve) => setTimeout(resolve, time))

describe.each(storages)('with %s', (_, makeStorage) => {
  describe.each([
    ['switchKey', (tab) => tab.switchKey('bob')],
    ['reset', (tab) => tab.reset()],
    [
      "another tab's reset",
      async (tab, storage) => {
        await (await loadTab(storage, start, { omit })).reset()
        await pause(30)
      },
    ],
  ])('%s', (name, signOut) => {
    async function signIn(state = start) {
      const storage = await seed(makeStorage(), state, { omit })
      const tab = await loadTab(storage, start, { omit })
      const stored = async () => {
        await tab.flush()
        return reload(storage, start, { key: name === 'switchKey' ? 'bob' : 'app' })
      }
      return { ...tab, stored, leave: () => signOut(tab, storage) }
    }

    it('drops a pending edit, and goes on taking new ones', async () => {
      const { store, leave, stored } = await signIn()
      const server = createOptimistic(store.at('posts'))
      const request = send(server, (posts) => void posts.push({ id: 'alice' }))
      await leave()
      expect([store.get(), server.pending.get()]).toEqual([start, 0])
      const next = send(server, (posts) => void posts.push({ id: 'refused' }))
      server.receive([{ id: 'bob' }])
      await request.accept()
      await next.refuse()
      expect((await stored()).posts).toEqual([{ id: 'bob' }])
    })

    it('does not restore a row whose deletion is refused', async () => {
      const { store, leave, stored } = await signIn(ofAlice)
      const server = createOptimistic(store.at('posts'))
      const request = send(server, (posts) => void posts.pop())
      server.dispose()
      await Promise.all([leave(), request.refuse()])
      expect([store.get(), await stored()]).toEqual([start, start])
    })

    it('still takes back what a refused edit did to a part that is not saved', async () => {
      const { store, leave } = await signIn(ofAlice)
      const request = send(createOptimistic(store), (d) => void (d.posts.pop(), d.local.n++))
      await leave()
      expect(store.get().local.n).toBe(1)
      await request.refuse()
      expect(store.get()).toEqual(start)
    })

    it('ends transactions and histories of the saved part, and no others', async () => {
      const { store, leave } = await signIn()
      const histories = [store, store.at('text'), store.at('local')].map((at) => createHistory(at))
      store.update((d) => void ((d.text = 'alice'), d.local.n++))
      store.at('text').set('')
      store.at('posts').set(start.posts)
      const [saved, local] = [store.at('posts').begin(), store.at('local').begin()]
      saved.draft.push({ id: 'alice' })
      await leave()
      expect(saved.commit).toThrow('has changed')
      local.commit()
      expect(histories.map((history) => history.undo())).toEqual([false, false, true])
      expect(store.get()).toEqual(start)
    })
  })

  describe('a reset in another tab', () => {
    async function twoTabs(options = {}, state = ofAlice) {
      const storage = makeStorage()
      if (state) await seed(storage, state)
      return [await loadTab(storage, start), await loadTab(storage, start, options), storage]
    }

    it.each([
      ['at once', ofAlice, () => {}],
      ['though nothing was stored', null, () => {}],
      ['though it saved before it heard', ofAlice, (tab) => tab.flush()],
    ])('gives up an earlier unsaved edit %s, and reports it', async (_, state, then) => {
      const [a, b, storage] = await twoTabs({}, state)
      b.store.update((d) => void d.posts.push({ id: 'unsaved' }))
      await a.reset()
      await then(b)
      await expect.poll(b.store.get).toEqual(start)
      await b.flush()
      expect(await reload(storage, start)).toEqual(start)
      expect(b.conflicts.at(-1).lost.posts).toContainEqual({ id: 'unsaved' })
    })

    it('keeps later edits of both tabs', async () => {
      const [a, b, storage] = await twoTabs()
      await a.reset()
      await edit(a, (d) => void (d.text = 'bob'))
      for (const time = Date.now(); Date.now() === time;);
      b.store.at('local', 'n').set(1)
      await pause(30)
      await b.flush()
      expect(await reload(storage, start)).toEqual({ posts: [], text: 'bob', local: { n: 1 } })
    })

    it('reaches a tab with tabs: false', async () => {
      const [a, b] = await twoTabs({ tabs: false })
      await edit(b, (d) => void (d.text = 'secret'))
      await a.reset()
      await expect.poll(b.store.get).toEqual(start)
    })
  })
})

describe('reset', () => {
  it('clears the store at once, and tries a deletion that failed again', async () => {
    const storage = await seed(memoryLog(), ofAlice)
    const tab = await loadTab(storage, start)
    storage.before = (method) => method === 'remove' && Promise.reject(new Error('busy'))
    const done = tab.reset()
    expect(tab.store.get()).toEqual(start)
    await expect(done).rejects.toThrow('busy')
    await expect(tab.flush()).rejects.toThrow('busy')
    expect(tab.status.get()).toBe('error')
    storage.before = () => {}
    await expect.poll(tab.status.get, { timeout: 10_000 }).toBe('saved')
    expect(await storage.read('app')).toBeUndefined()
  })

  it('waits for a recipe that calls it', async () => {
    const tab = await loadTab(await seed(memoryLog(), ofAlice), start)
    let done
    tab.store.update((d) => void ((done = tab.reset()), (d.text = 'later')))
    await done
    expect(tab.store.get()).toEqual({ ...start, text: 'later' })
  })
})
