import { expect, it } from 'vitest'
import { createLinkCheck } from '../.vitepress/link-check'
import { replaceLinks, sectionsOf, sidebarOf } from '../build/markdown.js'

function checkLink(href) {
  const links = createLinkCheck()
  links.add('docs/index.md', `<h1 id="top"><a class="x" href="${href}">a link</a></h1>`)
  links.add('docs/store.md', '<h2 id="größe">Größe</h2>')
  return links.check
}

it.each(['./store.html#gr%C3%B6%C3%9Fe', '/docs/', '#top', 'https://example.com/gone'])(
  'accepts a link to %s',
  (href) => expect(checkLink(href)).not.toThrow(),
)

it.each(['./gone.html', './store.html#top', '#gone', '/'])('refuses a link to %s', (href) => {
  expect(checkLink(href)).toThrow(`/docs/index.html links to ${href}`)
})

it('replaces the links to files, and leaves code and other links alone', () => {
  const untouched = '`rows[0](x)` [a](#b) [c](https://example.com/)\n\n```ts\nrows[0](`x`)\n```\n'
  const replace = ({ text, file, hash, isImage }) => [text, file, hash, isImage].join('|')
  expect(replaceLinks(`${untouched}[\`a[]\`\nb](c.md#d) ![e](f.png)`, replace)).toBe(
    `${untouched}\`a[]\`\nb|c.md|#d|false e|f.png||true`,
  )
})

it('starts no section inside code', () => {
  const introduction = '# Title\n\n```sh\n## a comment\n```\n\n'
  expect(sectionsOf(`${introduction}## One\n`)).toEqual([introduction, '## One\n'])
})

it('makes a sidebar of the first link of each item', () => {
  const contents =
    '# All\n\n- [No](x)\n\n## Guides\n\n- [`One`](a): see [Two](b)\n\n## Words\n\nText.'
  expect(sidebarOf(contents)).toMatchObject([
    { text: 'Guides', items: [{ text: 'One', link: 'a' }] },
  ])
})
