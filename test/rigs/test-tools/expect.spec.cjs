// Run by Jest and by Vitest, which both supply `describe`, `test` and `expect`.
/* global describe, test, expect */
/* eslint-disable @typescript-eslint/no-require-imports -- Jest loads modules only with a flag */
const varve = require('../../../dist/index.cjs')
const cases = require('./cases.cjs')(varve, require('../../../dist/buffers.cjs'))

describe.each(cases)('$name', ({ equal, unequal, printed, withDraft }) => {
  test('passes when equal', () => {
    for (const [a, b] of equal) {
      expect(a).toEqual(b)
      expect(a).toStrictEqual(b)
      expect({ a }).toMatchObject({ a: b })
      expect([a]).toContainEqual(b)
      expect({ a }).toEqual(expect.objectContaining({ a: b }))
    }
    withDraft((draft, same) => expect(draft).toEqual(same))
  })

  test('fails when unequal', () => {
    for (const [a, b] of unequal) {
      expect(a).not.toEqual(b)
      expect(a).not.toStrictEqual(b)
      expect([a]).not.toContainEqual(b)
      expect({ a }).not.toEqual(expect.objectContaining({ a: b }))
      if (!Array.isArray(b)) expect({ a }).not.toMatchObject({ a: b })
    }
  })

  // This is meant to fail: the test that starts the runner reads the reports.
  test('is printed', () => expect(printed[0]).toEqual(printed[1]))
})

const { ImmutableVector } = varve

test('matchers and partial objects work inside a collection', () => {
  const rows = ImmutableVector.of({ id: 1, title: 'Write' })
  expect(rows).toEqual(ImmutableVector.of({ id: expect.any(Number), title: 'Write' }))
  expect({ rows }).toMatchObject({ rows: ImmutableVector.of({ id: 1 }) })
})

test('each level of nesting is compared once', () => {
  let reads = 0
  const leaf = () => Object.defineProperty({}, 'n', { enumerable: true, get: () => void reads++ })
  const nest = (depth) => (depth ? ImmutableVector.of(nest(depth - 1)) : leaf())
  expect(nest(12)).toEqual(nest(12))
  expect(reads).toBeLessThan(10)
})
