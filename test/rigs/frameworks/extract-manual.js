// Writes the examples of each framework's page to <framework>/generated, where the tests and the
// type check find them. An example's first line is a comment with its file's name.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { FRAMEWORK_PAGES } from '../../docs/framework-pages.js'

for (const name of FRAMEWORK_PAGES) {
  const folder = fileURLToPath(new URL(`${name}/generated`, import.meta.url))
  rmSync(folder, { recursive: true, force: true })
  mkdirSync(folder)
  const page = readFileSync(new URL(`../../../docs/${name}.md`, import.meta.url), 'utf8')
  for (const [, code] of page.matchAll(/^```(?:tsx?|vue|svelte)\n(.*?)^```/gms)) {
    const file = /^(?:\/\/|<!--) ([\w-]+\.\w+)/.exec(code)?.[1]
    if (!file) throw new Error(`An example in docs/${name}.md does not name its file:\n${code}`)
    const source = { solid: 'solid-js', preact: 'preact' }[name]
    const pragma = file.endsWith('.tsx') ? `/** @jsxImportSource ${source} */\n` : ''
    writeFileSync(`${folder}/${file}`, pragma + code)
  }
}
