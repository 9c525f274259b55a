import { readFileSync } from 'node:fs'
import { slug } from 'github-slugger'
import { defineConfig, type DefaultTheme, type MarkdownRenderer } from 'vitepress'
import manifest from '../../../package.json' with { type: 'json' }
import { createLinkCheck } from './link-check'

const sidebars: Record<'manual' | 'api', DefaultTheme.SidebarItem[]> = JSON.parse(
  readFileSync(new URL('../generated/sidebars.json', import.meta.url), 'utf8'),
)
const links = createLinkCheck()

/** The pages are plain Markdown, so `{{` in them is text and not Vue's. */
function escapeBraces({ renderer: { rules } }: MarkdownRenderer) {
  for (const name of ['text', 'code_inline']) {
    const render = rules[name]!
    rules[name] = (...args) => render(...args).replaceAll('{{', '&#123;&#123;')
  }
}

export default defineConfig({
  title: 'Varve',
  description: manifest.description,
  srcDir: 'generated',
  outDir: 'dist',
  cacheDir: 'node_modules/.cache/vitepress',
  head: [['link', { rel: 'icon', href: '/logo.svg' }]],
  metaChunk: true,
  markdown: {
    // Headings get the ids that GitHub gives them, so that one link works in both places.
    anchor: { slugify: (title) => slug(title) },
    theme: { light: 'github-light-default', dark: 'github-dark-default' },
    attrs: { disable: true },
    config: escapeBraces,
  },
  transformHtml: (html, _, { page }) => links.add(page, html),
  buildEnd: links.check,
  vite: {
    publicDir: '../public',
    // `varve/vue` lies outside this folder, and must use the site's own Vue.
    resolve: { dedupe: ['vue'] },
    // The search index is large, and is fetched only when the search opens.
    build: { target: 'es2022', chunkSizeWarningLimit: 2000 },
  },
  themeConfig: {
    logo: { src: '/logo.svg', alt: '' },
    nav: [
      { text: 'Manual', link: '/docs/', activeMatch: '^/docs/' },
      { text: 'API', link: '/api/', activeMatch: '^/api/' },
      {
        text: manifest.version,
        items: [
          { text: 'Changelog', link: '/CHANGELOG' },
          { text: 'Contributing', link: '/CONTRIBUTING' },
        ],
      },
    ],
    sidebar: { '/api/': sidebars.api, '/': sidebars.manual },
    outline: [2, 3],
    search: {
      provider: 'local',
      options: {
        miniSearch: {
          searchOptions: {
            // The manual comes before the reference, and a whole page before a section.
            boostDocument: (id: string, _, section) =>
              (id.startsWith('/docs/') ? 2 : 1) * (String(section?.titles) ? 1 : 2),
          },
        },
      },
    },
    footer: { message: 'Varve is under the MIT licence.' },
  },
})
