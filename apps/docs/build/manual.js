// Makes the site's pages of the repository's Markdown, which is written to be read on GitHub too.
import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join, posix } from 'node:path'
import { repository } from '../../../scripts/rigs.js'
import { writeGenerated } from './generated.js'
import { asHomePage } from './home.js'
import { withLiveExample } from './live-examples.js'
import { replaceLinks, sidebarOf } from './markdown.js'

const PAGES = [
  'README.md',
  'CHANGELOG.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(repository, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]

const LANGUAGES = { 'api.txt': 'ts', '.ts': 'ts', '.tsx': 'tsx', '.js': 'js', '.json': 'json' }

const read = (path) => readFileSync(join(repository, path), 'utf8').replaceAll('\r\n', '\n')
const onSite = (page) => page.replace(/README\.md$/, 'index.md')

/** Gives a file that the manual links to a page of its own, and returns that page's path. */
function writeSourcePage(path) {
  const page = `source/${path.replaceAll('.', '-')}.md`
  const [, language = 'text'] = Object.entries(LANGUAGES).find(([end]) => path.endsWith(end)) ?? []
  const settings = 'search: false\naside: false\nprev: false\nnext: false'
  const fence = '`'.repeat(5)
  const code = `${fence}${language}\n${read(path).trimEnd()}\n${fence}`
  writeGenerated(page, `---\n${settings}\n---\n\n# \`${path}\`\n\n${code}\n`)
  return page
}

function linkOnSite(page, { text, file, hash, isImage }) {
  const path = posix.join(posix.dirname(page), decodeURI(file)).replace(/\/$/, '')
  const found = statSync(join(repository, path), { throwIfNoEntry: false })
  if (!found) throw new Error(`${page} links to ${file}, which does not exist.`)
  if (isImage) {
    writeGenerated(path, readFileSync(join(repository, path)))
    return `![${text}](./${file})`
  }
  const target = found.isDirectory() ? posix.join(path, 'README.md') : path
  if (PAGES.includes(target)) return `[${text}](/${onSite(target)}${hash})`
  if (found.isFile()) return `[${text}](/${writeSourcePage(path)})`
  // A folder has no page, so the reader is told where it is in a clone.
  return text.includes(path) ? text : `${text} (\`${path}\`)`
}

/** Writes every page, and returns the manual's sidebar. */
export function writeManual() {
  const texts = new Map(
    PAGES.map((page) => [page, replaceLinks(read(page), (link) => linkOnSite(page, link))]),
  )
  for (const [page, text] of texts) {
    writeGenerated(
      onSite(page),
      page === 'README.md' ? asHomePage(text) : withLiveExample(page, text),
    )
  }
  return sidebarOf(texts.get('docs/README.md'))
}
