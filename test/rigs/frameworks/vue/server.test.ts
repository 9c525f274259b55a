import { useStore } from 'varve/vue'
import { expect, it } from 'vitest'
import { createSSRApp, onServerPrefetch } from 'vue'
import { renderToString } from 'vue/server-renderer'
import { createPageStore, textOf } from '../suite/page'
import { describeOnServer } from '../suite/server'
import Page from './Page.vue'
import { createPage } from './generated/request'

describeOnServer('Vue', (props) => renderToString(createSSRApp(Page, props)))

it('renders what a component fetched after its first read', async () => {
  const cursor = createPageStore().at('title')
  const app = createSSRApp({
    setup() {
      const title = useStore(cursor)
      onServerPrefetch(async () => cursor.set(`${title.value}, then fetched`))
      return () => title.value
    },
  })
  expect(await renderToString(app)).toBe('served, then fetched')
})

it("runs the manual's store for each request", async () => {
  expect(textOf(await renderToString(createPage('Ann')))).toBe('Ann')
})
