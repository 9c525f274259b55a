import { afterEach, describe, expect, it, vi } from 'vitest'
import { countSubscriptions } from '../../../count-subscriptions'
import { createPageStore, servedFile, textOf } from './page'

/** What every adapter does on a server. `renderPage` gives the HTML of `Page`: see client.ts. */
export function describeOnServer(name, renderPage) {
  const serve = async (store) => renderPage({ store, show: String })

  describe(`${name} on a server`, () => {
    afterEach(() => void vi.restoreAllMocks())

    it('renders the page that the browser hydrates, and leaves no subscription', async () => {
      const subscriptions = countSubscriptions()
      const html = await serve(createPageStore())
      expect([textOf(html), subscriptions.live]).toEqual(['servedab', 0])
      await expect(html).toMatchFileSnapshot(servedFile(name))
    })

    it('renders what the store holds now', async () => {
      const store = createPageStore()
      store.at('title').set('later')
      expect(textOf(await serve(store))).toBe('laterab')
    })

    it('gives each request its own store', async () => {
      const pages = await Promise.all(['one', 'two'].map((title) => serve(createPageStore(title))))
      expect(pages.map(textOf)).toEqual(['oneab', 'twoab'])
    })
  })
}
