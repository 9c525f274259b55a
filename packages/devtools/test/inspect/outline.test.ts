import { ImmutableMap, ImmutableVector, opaque, produce } from 'varve'
import { MinStack, RotatedArraySet, RotatedVec, SegVec, TinyVec } from 'varve/buffers'
import { describe, expect, it } from 'vitest'
import { changesNode } from '../../src/inspect/change-nodes'
import { outlineRows } from '../../src/inspect/outline'
import { previewOf, previewPath } from '../../src/inspect/preview'
import { stateNode } from '../../src/inspect/value-nodes'

const textOf = ({ node }) =>
  node
    .cells()
    .map(([, text]) => text)
    .join(' ')

/** The rows that show after opening, in turn, the rows that start with each text. */
function linesOf(root, ...toOpen) {
  const open = new Map()
  for (const start of toOpen) {
    const row = outlineRows(root, open).find((row) => textOf(row).startsWith(start))
    row.openSiblings.set(row.node.key, new Map())
  }
  return outlineRows(root, open).map(textOf)
}

const range = (length) => Array.from({ length }, (_, n) => n)

describe('the state tree', () => {
  it('reaches any of 135,000 rows in three openings', () => {
    const root = stateNode({ rows: ImmutableVector.from(range(135_000)) })
    const lines = linesOf(root, 'rows', '[130,000 … 134,999]', '[134,900 …')
    expect(lines).toHaveLength(1 + 14 + 50 + 100)
    expect(lines.at(-1)).toBe('134999 134999')
  })

  it('pages a map', () => {
    const root = stateNode(ImmutableMap.from(range(250).map((n) => [`k${n}`, n])))
    expect(linesOf(root, '[200').slice(2, 4)).toEqual(['[200 … 249]', '"k200" 200'])
  })

  it.each([
    ['RotatedVec', RotatedVec],
    ['RotatedArraySet', RotatedArraySet],
    ['SegVec', SegVec],
    ['TinyVec', TinyVec],
    ['MinStack', MinStack],
  ])('names and pages a %s', (name, Buffer) => {
    const items = Buffer.from(range(250))
    const lines = linesOf(stateNode({ items }), 'items', '[200')
    expect(lines[0]).toContain(`items ${name}(250)`)
    expect(lines.slice(4)).toEqual([...items].map((item, index) => `${index} ${item}`).slice(200))
  })

  it('reads nothing below the preview of a closed row', () => {
    let reads = 0
    const root = stateNode({
      a: {
        b: {
          get c() {
            return ++reads
          },
        },
      },
    })
    expect(linesOf(root)).toEqual(['a {b: {…}}'])
    expect(reads).toBe(0)
  })

  it('opens a 10 MB string into short lines', () => {
    const root = stateNode({ text: `${'x'.repeat(9_999_997)}end` })
    const lines = linesOf(root, 'text', '[90,000', '[99,900')
    expect(Math.max(...lines.map((line) => line.length))).toBeLessThan(140)
    expect(lines.at(-1)).toMatch(/xend"$/)
  })

  it('never cuts a character in two', () => {
    const text = `a${'😀'.repeat(150)}`
    const [, ...lines] = linesOf(stateNode({ text }), 'text')
    expect(lines.map((line) => line.slice(1, -1)).join('')).toBe(text)
  })

  it('shows a state that has nothing inside', () => {
    expect([5, {}].map((state) => linesOf(stateNode(state)))).toEqual([['state 5'], ['state {}']])
  })
})

describe('the changes of a step', () => {
  it('show the old value, even where earlier patches shifted it', () => {
    const before = { rows: ImmutableVector.from(range(200).map((n) => ({ n }))) }
    const after = produce(before, ({ rows }) => {
      rows.get(150).n = -1
      rows.remove(100).insert(0, 'new')
    })
    expect(linesOf(changesNode(before, after))).toEqual([
      'add rows[0] "new"',
      'remove rows[101] {n: 100}',
      'replace rows[150].n 150 → -1',
    ])
  })

  it('are paged when there are 100,000', () => {
    const before = ImmutableVector.from(range(100_000))
    const lines = linesOf(
      changesNode(
        before,
        before.map((n) => n + 0.5),
      ),
      '[90,000',
      '[99,900',
    )
    expect(lines).toHaveLength(10 + 100 + 100)
    expect(lines.at(-1)).toBe('replace [99999] 99999 → 99999.5')
  })
})

describe('a preview', () => {
  let endedDraft
  produce({ a: {} }, (draft) => void (endedDraft = draft.a))

  it.each([
    [-0, '-0'],
    [10n, '10n'],
    ['a\nb', '"a\\nb"'],
    [new Date(NaN), 'Invalid Date'],
    [new Set([1, [2]]), 'Set(2) {1, Array(1)}'],
    [ImmutableMap.of(['a', 1]), 'ImmutableMap(1) {"a" → 1}'],
    [{ 'a b': undefined }, '{"a b": undefined}'],
    [opaque({ secret: 1 }), '‹Object›'],
  ])('of %o is %s', (value, text) => expect(previewOf(value)).toBe(text))

  it('of an ended draft does not throw', () => expect(previewOf(endedDraft)).toBe('‹unreadable›'))

  it('of a path reads like code', () => {
    expect(previewPath(['rows', 3, 'first name', 'x'])).toBe('rows[3]["first name"].x')
  })
})
