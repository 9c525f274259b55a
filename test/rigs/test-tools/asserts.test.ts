import * as chai6 from 'chai'
import chai4 from 'chai4'
import assert from 'node:assert'
import { execFileSync } from 'node:child_process'
import * as varve from 'varve'
import * as buffers from 'varve/buffers'
import { describe, expect, it } from 'vitest'
import makeCases from './cases.cjs'

const cases = makeCases(varve, buffers)

describe.each([
  ['assert.deepStrictEqual', assert.deepStrictEqual],
  ['assert.deepEqual', assert.deepEqual],
  ['chai 4', chai4.assert.deepEqual],
  ['chai 6', chai6.assert.deepEqual],
])('%s', (_, assertEqual) => {
  it.each(cases)('compares and prints the items of $name', ({ equal, unequal, printed }) => {
    for (const [a, b] of equal) assertEqual(a, b)
    for (const [a, b] of unequal) {
      expect(() => assertEqual(a, b)).toThrow(expect.objectContaining({ name: 'AssertionError' }))
    }
    expect(() => assertEqual(...printed)).toThrow(/4711[^]*4712/)
  })
})

it.each(cases)('structuredClone refuses $name, and names the way', ({ printed, withDraft }) => {
  withDraft((draft) => expect(() => structuredClone(draft)).toThrow('serialize()'))
  for (const value of printed) expect(() => structuredClone(value)).toThrow('serialize()')
})

it('structuredClone refuses every class in production too, and chai compares it', () => {
  const program = `import { assert } from 'chai'
    import * as varve from '../../../dist/index.js'
    import * as buffers from '../../../dist/buffers.js'
    import makeCases from './cases.cjs'
    for (const { name, equal, unequal } of makeCases(varve, buffers)) {
      assert.throws(() => structuredClone(equal[0][0]), 'serialize()')
      for (const [a, b] of equal) assert.deepEqual(a, b)
      for (const [a, b] of unequal) assert.notDeepEqual(a, b)
      console.log(name)
    }`
  const names = execFileSync(process.execPath, ['--input-type=module', '-e', program], {
    cwd: import.meta.dirname,
    env: { NODE_ENV: 'production' },
    encoding: 'utf8',
  })
  expect(names.trim().split('\n')).toEqual(cases.map(({ name }) => name))
})
