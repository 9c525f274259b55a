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

  it.each([
    ['{ a: 7 }', 'draft.b = 8', 'Proxy(Draft)', '{"a":7,"b":8}'],
    ['[7]', 'draft.push(8)', 'Proxy(ArrayDraft)', '[7,8]'],
    ['new Set([7])', 'draft.add(8)', 'Set', '[7,8]'],
    ['varve.ImmutableVector.of(7)', 'draft.push(8)', 'ImmutableVector', '[7,8]'],
  ])('shows what the draft of %s holds, also after its recipe', async (base, edit, name, items) => {
    const { result } = await inspector.send('Runtime.evaluate', {
      expression: `varve.produce(${base}, (draft) => { ${edit}; globalThis.logged = draft }); logged`,
      generatePreview: true,
    })
    expect(result.description).toContain(name)
    expect(result.preview.properties.map((property) => property.name)).toEqual(
      expect.arrayContaining(['original', 'current']),
    )

    const { internalProperties } = await inspector.send('Runtime.getProperties', {
      objectId: result.objectId,
      ownProperties: true,
    })
    const target = internalProperties.find((property) => property.name === '[[Target]]')
    const opened = await inspector.send('Runtime.callFunctionOn', {
      objectId: (target?.value ?? result).objectId,
      functionDeclaration:
        'function () { return JSON.stringify(this.current.size ? [...this.current] : this.current) }',
    })
    expect(opened.result.value).toBe(items)
  })
})
