import { build } from 'esbuild'
import { afterAll, beforeAll, expect, it } from 'vitest'
import { inRepository } from '../compile'
import { describeInBrowser, launchBrowser } from './browser'

const MAPS = ['ImmutableMap', 'SortedMap']
const NAMES = [
  ...['ImmutableVector', 'List', 'ImmutableSet', 'SortedSet', ...MAPS],
  ...['RotatedVec', 'RotatedArraySet', 'SegVec', 'TinyVec', 'MinStack'],
]

describeInBrowser("Chromium's console", () => {
  let browser, inspector

  beforeAll(async () => {
    // Bundling the built package again is what renames its classes.
    const { outputFiles } = await build({
      stdin: {
        contents: "export * from 'varve'; export * from 'varve/buffers'",
        resolveDir: inRepository('.'),
      },
      tsconfigRaw: {},
      globalName: 'varve',
      bundle: true,
      write: false,
    })
    browser = await launchBrowser()
    const page = await browser.newPage()
    await page.addScriptTag({ content: outputFiles[0].text })
    inspector = await page.context().newCDPSession(page)
    await inspector.send('Runtime.enable')
    await inspector.send('Runtime.setCustomObjectFormatterEnabled', { enabled: true })
  })

  afterAll(() => browser.close())

  it.each(NAMES)('shows the name, the size and the items of %s', async (name) => {
    const items = MAPS.includes(name) ? [7, 8].map((key) => [key, 0]) : [7, 8]
    const { result } = await inspector.send('Runtime.evaluate', {
      expression: `varve.createStore(varve.${name}.from(${JSON.stringify(items)})).get()`,
      generatePreview: true,
    })
    expect(result.description).toBe(name)
    expect(result.preview.properties).toContainEqual({
      name: expect.stringMatching(/#size|#count/),
      type: 'number',
      value: '2',
    })
    for (const part of [`${name}(2)`, '"7"', '"8"'])
      expect(result.customPreview.header).toContain(part)

    const { objectId } = result
    const own = await inspector.send('Runtime.getProperties', { objectId, ownProperties: true })
    expect(own.result.map((property) => property.name)).toContain('_items')
    const opened = await inspector.send('Runtime.callFunctionOn', {
      objectId,
      functionDeclaration: 'function () { return this._items }',
      returnByValue: true,
    })
    expect(opened.result.value).toEqual(name === 'MinStack' ? [8, 7] : items)
  })
})
