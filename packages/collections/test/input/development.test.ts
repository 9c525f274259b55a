import { build } from 'esbuild'
import { runInNewContext } from 'node:vm'
import { describe, expect, it } from 'vitest'

const PROGRAM = `import { inDevelopment, warnOfUnknownOptions } from '../../src/protocol'
for (const options of [{ limit: 1, limt: 2 }, { limt: 3 }, undefined, null]) {
  warnOfUnknownOptions('open', options, ['limit', 'key'])
}
inDevelopment((warn) => warn('Look out.'))`

async function bundle(mode) {
  const { outputFiles } = await build({
    stdin: { contents: PROGRAM, resolveDir: import.meta.dirname },
    define: mode ? { 'process.env.NODE_ENV': `"${mode}"` } : {},
    platform: 'neutral',
    bundle: true,
    minify: true,
    write: false,
  })
  return outputFiles[0].text
}

function warningsOf(code, globals) {
  const said = []
  runInNewContext(code, { console: { warn: (text) => said.push(text) }, ...globals })
  return said
}

describe('development warnings', () => {
  it.each([
    ['with a bundler', 'development', {}],
    ['in Node', undefined, { process: { env: {} } }],
    ['on a page with no bundler', undefined, {}],
  ])('are each given once %s', async (_, mode, globals) => {
    expect(warningsOf(await bundle(mode), globals)).toEqual([
      'Varve: open has no option "limt", and ignores it. Its options: limit, key.',
      'Varve: Look out.',
    ])
  })

  it('are not given in production', async () => {
    const process = { env: { NODE_ENV: 'production' } }
    expect(warningsOf(await bundle(), { process })).toEqual([])
  })

  it('are left out of a production bundle, with their arguments', async () => {
    expect(await bundle('production')).not.toMatch(/warn|option|open|Look out/)
  })
})
