// @vitest-environment jsdom
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { afterAll, beforeEach, expect, it, vi } from 'vitest'
import { inRepository, typeErrors } from '../compile'
import { FRAMEWORK_PAGES } from './framework-pages.js'

const ROOT_PAGES = ['README', 'CHANGELOG', 'CONTRIBUTING']

const pages = [
  ...ROOT_PAGES.map((name) => inRepository(`${name}.md`)),
  ...readdirSync(inRepository('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => inRepository(`docs/${name}`)),
].map((path) => ({ path, name: basename(path, '.md'), text: readFileSync(path, 'utf8') }))

// Inside the repository, so that the examples' imports resolve.
const folder = inRepository('test/docs/generated/examples')
mkdirSync(folder, { recursive: true })
afterAll(() => rmSync(folder, { recursive: true }))

/** `value // => 3` becomes an assertion. */
const withAssertions = (code) =>
  code.replace(/^(\s*);?(\S.*?) \/\/ => (.+)$/gm, (_, indent, statement, expected) => {
    const declared = /^(?:const|let) (\w+)/.exec(statement)?.[1]
    return declared
      ? `${indent}${statement}; expectValue(${declared}).toEqual(${expected})`
      : `${indent};expectValue(${statement}).toEqual(${expected})`
  })

// The recipes run in test/rigs/recipes, which has their libraries, and the tutorial has its own test.
const pagesRunApart = ['recipes', 'tutorial', ...FRAMEWORK_PAGES]
const pagesRunHere = pages.filter(({ name }) => !pagesRunApart.includes(name))
const examples = pagesRunHere.flatMap(({ name, text }) =>
  [...text.matchAll(/^```(tsx?)\n(.*?)^```/gms)].map(({ 1: language, 2: code, index }) => {
    const title = `${name}-line-${text.slice(0, index).split('\n').length}`
    const [asWritten, toRun] = ['', '.run'].map((kind) =>
      join(folder, `${title}${kind}.${language}`),
    )
    writeFileSync(asWritten, code)
    writeFileSync(toRun, `import { expect as expectValue } from 'vitest'\n${withAssertions(code)}`)
    return { title, asWritten, toRun }
  }),
)

beforeEach(() => {
  localStorage.clear()
  document.body.innerHTML = '<div id="root"></div><div id="app"></div>'
  vi.spyOn(console, 'log').mockImplementation(() => {})
})

it('type-checks every example against the built package', () => {
  expect(examples.length).toBeGreaterThan(pages.length)
  expect(typeErrors(examples.map(({ asWritten }) => asWritten))).toEqual([])
})

it.each(examples)('runs $title', async ({ toRun }) => {
  await expect(import(/* @vite-ignore */ toRun)).resolves.toBeDefined()
})

it('has no link to a missing file or heading', () => {
  const anchorsOf = (path) =>
    [...readFileSync(path, 'utf8').matchAll(/^#+ (.+)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    )
  const broken = pages.flatMap(({ path, text }) =>
    [...text.replace(/^```.*?^```/gms, '').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)]
      .filter(([, file, anchor]) => {
        const target = file ? join(dirname(path), file) : path
        return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor))
      })
      .map(([link]) => `${basename(path)}: ${link}`),
  )
  expect(broken).toEqual([])
})

it('lists every page in the contents', () => {
  const contents = readFileSync(inRepository('docs/README.md'), 'utf8')
  const missing = pages.filter(
    ({ name }) => !ROOT_PAGES.includes(name) && !contents.includes(`](${name}.md)`),
  )
  expect(missing.map(({ name }) => name)).toEqual([])
})
