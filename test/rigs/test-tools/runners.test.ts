import { spawnSync } from 'node:child_process'
import { stripVTControlCharacters } from 'node:util'
import { expect, it } from 'vitest'
import { inRepository } from '../../compile'

const JEST = ['--runInBand', '--no-cache', '--verbose']
const VITEST = ['run', '--reporter=verbose']

it.each([
  ['Jest 29', 'node_modules/jest29/bin/jest.js', JEST],
  ['Jest 30', 'node_modules/jest30/bin/jest.js', JEST],
  ['Vitest 3', 'node_modules/vitest3/vitest.mjs', VITEST],
  ['Vitest 4', inRepository('node_modules/vitest/vitest.mjs'), VITEST],
])('%s tells equal collections from unequal ones, and prints their items', (_, script, args) => {
  const { stdout, stderr } = spawnSync(process.execPath, [script, ...args], {
    cwd: import.meta.dirname,
    env: { PATH: process.env.PATH },
    encoding: 'utf8',
  })
  const output = stripVTControlCharacters(stdout + stderr)
  const reports = output.split(/^ *(?:●|FAIL .* >) /m).slice(1)

  expect(reports.filter((report) => !/^.*is printed/.test(report))).toEqual([])
  expect(output).toMatch(/Tests:? +11 failed\W+24 passed/)
  expect(reports).toHaveLength(11)
  for (const report of reports) expect(report).toMatch(/^ *- +4712,$\n^ *\+ +4711,$/m)
})
