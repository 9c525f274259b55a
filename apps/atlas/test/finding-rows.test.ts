import fc from 'fast-check'
import { ImmutableVector } from 'varve'
import { expect, it } from 'vitest'
import { idAt, idBetween } from '../src/data/ids'
import { indexOfId } from '../src/data/order'
import { changedRows } from '../src/state/changes'

const rowsOf = (length) => Array.from({ length }, (_, index) => ({ id: idAt(index), census: 0 }))

it('keeps ids ascending wherever rows are inserted', () => {
  const spots = fc.array(fc.oneof(fc.nat(), fc.constantFrom(0, 1, -1)), { size: 'large' })
  const property = fc.property(spots, (spots) => {
    const ids = rowsOf(20).map((row) => row.id)
    for (const spot of spots) {
      const index = spot < 0 ? ids.length : spot % ids.length
      ids.splice(index, 0, idBetween(ids[index - 1], ids[index]))
    }
    expect(ids).toEqual([...new Set(ids)].sort())
  })
  fc.assert(property, { seed: 1 })
})

it('finds rows that a merge has left out of order', () => {
  const rows = rowsOf(100)
  rows.splice(48, 5, ...rows.slice(48, 53).reverse())
  const vector = ImmutableVector.from(rows)
  expect(rows.map((row) => indexOfId(vector, row.id))).toEqual([...rows.keys()])
  expect(indexOfId(vector, idAt(100))).toBe(-1)
})

it('lists the rows that any edits have removed and added', () => {
  const edit = fc.tuple(fc.nat(200), fc.nat(4), fc.nat(4), fc.boolean())
  const property = fc.property(fc.array(edit), (edits) => {
    const before = ImmutableVector.from(rowsOf(300))
    let after = before
    let next = 300
    for (const [index, removed, added, changes] of edits) {
      const rows = Array.from({ length: added }, () => ({ id: idAt(next++), census: 0 }))
      after = after.splice(index, removed, ...rows)
      if (changes) after = after.update(index, (row) => ({ ...row, census: next++, drift: 1 }))
    }
    const { removed, added } = changedRows(before, after)
    expect(new Set(removed)).toEqual(new Set(before.filter((row) => !after.includes(row))))
    expect(new Set(added)).toEqual(new Set(after.filter((row) => !before.includes(row))))
  })
  fc.assert(property, { seed: 1 })
})
