import { transformFileSync } from '@babel/core'
import { build } from 'esbuild'
import { fileURLToPath } from 'node:url'
import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest'
import { describeInBrowser, launchBrowser } from './browser'

const here = (path) => fileURLToPath(new URL(path, import.meta.url))

// React 18 lacks the compiler's runtime, which is this much.
const withRuntime = (code) =>
  code.replace(
    /import .* from "react\/compiler-runtime";/,
    "const _c = (size) => useState(() => Array(size).fill(Symbol.for('react.memo_cache_sentinel')))[0];",
  )

async function bundle(major) {
  const { code } = transformFileSync(here('react/page.jsx'), {
    plugins: ['babel-plugin-react-compiler'],
    parserOpts: { plugins: ['jsx'] },
  })
  expect(code).toMatch(/function Titles\(t0\) \{\s+const \$ = _c\(/)
  const react18 = (name) => here(`../react18/node_modules/${name}`)
  const { outputFiles } = await build({
    stdin: {
      contents: `${major === 18 ? withRuntime(code) : code}\nwindow.version = (await import('react')).version`,
      loader: 'jsx',
      resolveDir: here('react'),
    },
    alias: major === 18 ? { react: react18('react'), 'react-dom': react18('react-dom') } : {},
    tsconfig: here('../../tsconfig.json'),
    jsx: 'automatic',
    format: 'esm',
    bundle: true,
    write: false,
  })
  return outputFiles[0].text
}

describeInBrowser('React in a browser', () => {
  let browser
  beforeAll(async () => void (browser = await launchBrowser()))
  afterAll(() => browser.close())

  describe.each([18, 19])('React %i', (major) => {
    let script, page
    beforeAll(async () => void (script = await bundle(major)))
    beforeEach(async () => {
      page = await browser.newPage()
      await page.setContent('<div id="root"></div>')
      await page.addScriptTag({ content: script, type: 'module' })
      await page.waitForFunction((major) => window.version?.startsWith(`${major}.`), major)
      return () => page.close()
    })

    it.each(['useTransition', 'useDeferredValue'])('shows one version under %s', async (hook) => {
      await page.getByText(hook).click()
      await page.locator('.reader:nth-of-type(50)', { hasText: '1' }).waitFor()
      const { commits, writes } = await page.evaluate(() => ({
        commits: window.commits,
        writes: window.writes,
      }))
      expect(writes[0]).toBeLessThan(50)
      expect(commits.length).toBeGreaterThanOrEqual(50)
      expect(commits.filter((versions) => versions.length !== 1)).toEqual([])
    })

    it('shows the new value in a component that the React Compiler built', async () => {
      await page.getByText('old old').waitFor()
      await page.evaluate(() => window.store.update((d) => d.rows.unshift({ title: 'new' })))
      await expect.poll(() => page.textContent('output')).toBe('new new+old')
    })

    it('keeps the caret when typing in the middle of a controlled input', async () => {
      const input = page.getByRole('textbox')
      await input.press('End')
      await input.press('ArrowLeft')
      await input.pressSequentially('b12')
      const state = await input.evaluate((node) => [window.store.get().text, node.selectionStart])
      expect(state).toEqual(['ab12c', 4])
    })
  })
})
