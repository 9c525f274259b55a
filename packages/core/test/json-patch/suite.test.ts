import specCases from 'json-patch-test-suite/spec_tests.json'
import cases from 'json-patch-test-suite/tests.json'
import { applyJsonPatch, contentsOf, ImmutableMap, ImmutableVector, VarveError } from 'varve'
import { describe, expect, it } from 'vitest'

/** Rebuilds nested data with other containers. */
function convert(value, sequence, record) {
  const contents = contentsOf(value)
  if (!contents) return value
  const entries = [...contents.entries()].map(([key, item]) => [
    key,
    convert(item, sequence, record),
  ])
  return contents.kind === 'sequence' ? sequence(entries.map(([, item]) => item)) : record(entries)
}

const toPlain = (value) => convert(value, Array.from, Object.fromEntries)
const toCollections = (value) =>
  convert(value, ImmutableVector.from, (all) => ImmutableMap.from(all))

const enabled = [...specCases, ...cases].filter((entry) => entry.patch && !entry.disabled)

describe.each([
  ['plain data', toPlain],
  ['collections', toCollections],
])('json-patch-test-suite on %s', (_, prepare) => {
  it.each(enabled.map((entry) => [entry.comment ?? JSON.stringify(entry.patch), entry]))(
    '%s',
    (_, { doc, patch, expected, error }) => {
      const state = prepare(doc)
      if (error) expect(() => applyJsonPatch(state, patch)).toThrow(VarveError)
      else {
        const next = applyJsonPatch(state, patch)
        if (expected !== undefined) expect(toPlain(next)).toEqual(expected)
      }
      expect(toPlain(state)).toEqual(doc)
    },
  )
})
