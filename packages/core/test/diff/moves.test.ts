import {
  applyJsonPatch,
  applyPatches,
  diff,
  ImmutableMap,
  ImmutableVector,
  toJsonPatch,
} from 'varve'
import { describe, expect, it } from 'vitest'

const [a, b, c] = ['a', 'b', 'c'].map((id) => ({ id, cards: [id] }))

describe('diff with moves', () => {
  it.each([
    ['a moved row', [a, b, c], [b, c, a], { from: [0], path: [2] }],
    [
      'a row that went to another list',
      { todo: ImmutableVector.of(a, b), done: [c] },
      { todo: ImmutableVector.of(b), done: [c, a] },
      { from: ['todo', 0], path: ['done', 1] },
    ],
    ['a renamed key', { old: a, other: b }, { new: a, other: b }, { from: ['old'], path: ['new'] }],
    [
      'a moved entry',
      ImmutableMap.of([1, a], [2, b], [3, c]),
      ImmutableMap.of([3, c], [1, a], [2, b]),
      { from: [3], path: [3], index: 0 },
    ],
  ])('gives one patch for %s', (_, before, after, move) => {
    const patches = diff(before, after, { moves: true })
    expect(patches).toEqual([{ op: 'move', ...move }])
    expect(applyPatches(before, patches)).toEqual(after)
    expect(diff(before, after).map(({ op }) => op)).not.toContain('move')
  })

  it('moves a row that was edited too, known by rowId, and then edits it', () => {
    const rows = [1, 2, 3].map((uuid) => ({ uuid, n: 0 }))
    const after = [rows[1], rows[2], { uuid: 1, n: 5 }]
    expect(diff(rows, after, { moves: true, rowId: (row) => row.uuid })).toEqual([
      { op: 'move', from: [0], path: [2] },
      { op: 'replace', path: [2, 'n'], value: 5 },
    ])
  })

  it('gives a move to JSON Patch', () => {
    const operations = toJsonPatch(diff({ rows: [a, b, c] }, { rows: [c, a, b] }, { moves: true }))
    expect(operations).toEqual([{ op: 'move', from: '/rows/2', path: '/rows/0' }])
    expect(applyJsonPatch({ rows: [a, b, c] }, operations)).toEqual({ rows: [c, a, b] })
  })

  it.each([
    ['from nowhere', { from: ['missing'], path: ['x'] }],
    ['with no source', { path: ['x'] }],
    ['into itself', { from: ['row'], path: ['row', 'inner'] }],
    ['past the end', { from: ['rows', 0], path: ['rows', 2] }],
  ])('refuses a move %s', (_, move) => {
    expect(() => applyPatches({ row: a, rows: [b, c] }, [{ op: 'move', ...move }])).toThrow(
      expect.objectContaining({ code: 'invalid-patch' }),
    )
  })
})
