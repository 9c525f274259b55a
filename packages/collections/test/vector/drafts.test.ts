import { createStore, ImmutableVector, isDraft, produce } from 'varve'
import { expect, test, onTestFinished, vi } from 'vitest'
import { runRandomRecipes } from './random-recipes'
import { newNodes, upTo } from './tree'

const rowsOf = (count) => ImmutableVector.from(upTo(count).map((id) => ({ id, hits: 0 })))
const byHits = (a, b) => b.hits - a.hits || (a.id % 7) - (b.id % 7)
const isKept = (row) => (row.id + row.hits) % 5

test('random recipes on a vector match an array of objects', () => {
  runRandomRecipes(ImmutableVector, {
    push: (rows, { row }) => void rows.push(row),
    pop: (rows) => void rows.pop(),
    unshift: (rows, { row }) => void rows.unshift(row),
    shift: (rows) => void rows.shift(),
    splice: (rows, { at, to, row }) => void rows.splice(at, to % 4, row),
    sort: (rows) => void rows.sort(byHits),
    findLast: (rows, { at }) => void (rows.findLast((row) => row.id < at) ?? {}).hits++,
    lastIndexOf: (rows, { at, log }) => void log.push(rows.lastIndexOf(rows.at(at))),
    slice: (rows, { at, to }) => rows.slice(at >> 2, -(to >> 2) - 1),
    toSorted: (rows) => rows.toSorted(byHits),
    toReversed: (rows) => rows.toReversed(),
    with: (rows, { at, size, row }) => size && rows.with(-1 - at, row),
    toSpliced: (rows, { at, to, row }) => rows.toSpliced(at, to % 4, row),
    flatMap: (rows, { at }) => rows.flatMap((row, index) => (index % 9 === at ? [] : [row])),
    sortOneFirst: (rows, { at }) =>
      void rows.sort((a, b) => (b === rows.at(at)) - (a === rows.at(at))),
    prepend: [
      (rows, { row }) => ImmutableVector.of(row).concat(rows),
      (rows, { row }) => [row].concat(rows),
    ],
    rotate: [
      (rows, { at }) => rows.range(at).join(rows.range(0, at)),
      (rows, { at }) => rows.slice(at).concat(rows.slice(0, at)),
    ],
    replace: [
      (rows, { at, size, row }) => void (size && rows.replace(at, row)),
      (rows, { at, size, row }) => void (size && (rows[at] = row)),
    ],
    update: [
      (rows, { at, size }) => void (size && rows.update(at, (row) => ({ ...row, hits: 50 }))),
      (rows, { at, size }) => void (size && (rows[at] = { ...rows[at], hits: 50 })),
    ],
    append: [(rows, { row }) => void rows.append([row]), (rows, { row }) => void rows.push(row)],
    move: [
      (rows, { at, to, size }) => void (size && rows.move(at, to)),
      (rows, { at, to }) => void rows.splice(to, 0, ...rows.splice(at, 1)),
    ],
    swap: [
      (rows, { at, to, size }) => void (size && rows.swap(at, to)),
      (rows, { at, to, size }) => void (size && ([rows[at], rows[to]] = [rows[to], rows[at]])),
    ],
    retain: [
      (rows) => void rows.retain(isKept),
      (rows) => void rows.splice(0, Infinity, ...rows.filter(isKept)),
    ],
  })
})

test('derivations hand back the same drafts as their sources', () => {
  produce({ a: rowsOf(50), b: rowsOf(3), plain: [{ id: 9 }] }, ({ a, b, plain }) => {
    expect(a.range(10, 20).get(1)).toBe(a.get(11))
    expect(a.toReversed().first()).toBe(a.last())
    expect(a.toSorted((x, y) => y.id - x.id).get(1)).toBe(a.get(48))
    expect(a.join(b).get(51)).toBe(b.get(1))
    expect(a.concat(plain, b.get(0), b).slice(50, 53).toArray().map(isDraft)).not.toContain(false)
    expect(a.concat(plain, b).get(50)).toBe(plain[0])
    expect(a.concat(plain, b).get(51)).toBe(b.get(0))
  })
})

test('a draft with no comparator sorts as Array does', () => {
  const items = [10, undefined, 9, null, ['b'], 'a']
  produce(ImmutableVector.from(items), (draft) => {
    expect(JSON.stringify(draft.toSorted())).toBe(JSON.stringify(items.toSorted()))
    expect(JSON.stringify(draft.sort())).toBe(JSON.stringify(items.toSorted()))
  })
})

test.each([
  ['sort', (draft) => draft.sort((a, b) => draft.get(b.id).id - draft.get(a.id).id)],
  ['retain', (draft) => draft.retain((_, index, self) => self.get(index).id === 2)],
])('drafts made by the callback of %s follow their items', (_, edit) => {
  const next = produce(rowsOf(3), (draft) => void edit(draft).first().hits++)
  expect(next.filter((row) => row.hits).toArray()).toEqual([{ id: 2, hits: 1 }])
  expect(next.first().id).toBe(2)
})

test('a predicate sees plain items, and what it finds is a draft', () => {
  produce(rowsOf(100), (draft) => {
    expect(draft.some(isDraft)).toBe(false)
    expect(isDraft(draft.find((row) => row.id === 50))).toBe(true)
  })
})

test('a range or a join in a recipe shares the nodes of its source', () => {
  const rows = rowsOf(50_000)
  const next = produce({ rows }, (draft) => {
    draft.rows = draft.rows.range(20_000).join(draft.rows.range(0, 20_000))
    draft.rows.first().hits++
  })
  expect(next.rows.first()).toEqual({ id: 20_000, hits: 1 })
  expect(newNodes(next.rows, rows)).toBeLessThan(20)
})

test('edits that end where they began keep the vector', () => {
  const rows = rowsOf(100)
  expect(produce(rows, (draft) => draft.insert(5, {}).remove(5).reverse().reverse())).toBe(rows)
})

test('a draft equals what it holds', () => {
  const rows = rowsOf(40)
  produce(rows, (draft) => {
    expect([draft.equals(rows), rows.equals(draft)]).toEqual([true, true])
    draft.get(3).hits++
    expect([draft.equals(rows), rows.equals(draft)]).toEqual([false, false])
  })
})

test.each(
  Object.entries({
    with: (rows) => rows.with(0, 9),
    toSpliced: (rows) => rows.toSpliced(0, 1),
    toSorted: (rows) => rows.toSorted(),
    toReversed: (rows) => rows.toReversed(),
  }),
)('refuses a recipe that returns the result of %s and does not assign it', (_, recipe) => {
  const store = createStore(ImmutableVector.of(2, 1))
  expect(() => store.update(recipe)).toThrow(expect.objectContaining({ code: 'returned-value' }))
})

test('warns of a recipe that edits a derived vector, and returns it without assigning it', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  const store = createStore({ rows: ImmutableVector.of(3, 0, 2, 1) })
  store.update((d) => (d.rows = d.rows.filter(Boolean).sort()))
  expect([store.get().rows.toArray(), warn.mock.calls]).toEqual([[1, 2, 3], []])
  store.update((d) => d.rows.slice().reverse())
  expect(warn.mock.calls).toEqual([[expect.stringContaining('had not put in the state')]])
})
