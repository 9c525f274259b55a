import type { Theme } from 'vitepress'
import DefaultTheme from 'vitepress/theme'
import { defineAsyncComponent, h } from 'vue'
import './style.css'

// Each is fetched by the pages that show it, and Varve with it.
const examples = {
  RowsById: defineAsyncComponent(() => import('./examples/RowsById.vue')),
  LiveQuery: defineAsyncComponent(() => import('./examples/LiveQuery.vue')),
  UndoRedo: defineAsyncComponent(() => import('./examples/UndoRedo.vue')),
}

export default {
  extends: DefaultTheme,
  Layout: () => h(DefaultTheme.Layout, null, { 'home-hero-image': () => h(examples.RowsById) }),
  enhanceApp({ app }) {
    for (const [name, example] of Object.entries(examples)) app.component(name, example)
  },
} satisfies Theme
