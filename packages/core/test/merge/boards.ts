// Random edits of a board with two lists, and what the table of outcomes demands of their merge.
import fc from 'fast-check'
import { deserialize, ImmutableMap, ImmutableVector, List, serialize } from 'varve'
import { RotatedVec } from 'varve/buffers'
import { expect } from 'vitest'

export const copy = (value) => deserialize(serialize(value, { types }), { types })
export const types = { RotatedVec }

export const containers = [
  ['arrays', (rows) => rows],
  ['vectors', (rows) => ImmutableVector.from(rows)],
  ['lists', (rows) => List.from(rows)],
  ['buffers', (rows) => RotatedVec.from(rows)],
  ['maps', (rows) => ImmutableMap.keyBy(rows, (row) => row.id)],
  ['native maps', (rows) => new Map(rows.map((row) => [row.id, row]))],
] as const

export const rowsIn = (list) =>
  /Map/.test(list[Symbol.toStringTag]) ? [...list.values()] : [...list]
export const allRows = (board) => [...rowsIn(board.todo), ...rowsIn(board.done)]
export const plain = (board) => ({ todo: rowsIn(board.todo), done: rowsIn(board.done) })

export const steps = (...kinds) =>
  fc.array(fc.tuple(fc.constantFrom(...kinds), fc.boolean(), fc.nat(), fc.nat()), { maxLength: 6 })
export const anySteps = steps('edit', 'edit', 'add', 'remove', 'move', 'cross', 'reverse')

const card = (key, name) => ({ [key]: name, title: `Card ${name}`, mine: '', theirs: '' })

export const boardOf = (size, key = 'id') => ({
  todo: Array.from({ length: size }, (_, n) => card(key, `t${n}`)),
  done: Array.from({ length: size >> 1 }, (_, n) => card(key, `d${n}`)),
})

/** An edit writes the row's own title into a field, so one that strays to another row shows. */
export function edited(board, side, list, key = 'id') {
  const next = { todo: [...board.todo], done: [...board.done] }
  list.forEach(([kind, inTodo, a, b], n) => {
    const [rows, others] = inTodo ? [next.todo, next.done] : [next.done, next.todo]
    const at = a % rows.length
    if (kind === 'add') rows.splice(a % (rows.length + 1), 0, card(key, `${side}${n}`))
    else if (!rows.length) return
    else if (kind === 'edit') rows[at] = { ...rows[at], [side]: rows[at].title }
    else if (kind === 'reverse') rows.reverse()
    else {
      const [row] = rows.splice(at, 1)
      const target = kind === 'cross' ? others : rows
      if (kind !== 'remove') target.splice(b % (target.length + 1), 0, row)
    }
  })
  return next
}

export const wrapped = (wrap, { todo, done }) => ({ todo: wrap(todo), done: wrap(done) })

/** No add lost, no removal undone, no edit on another row, no id twice, and no move forgotten. */
export function expectTable(base, mine, theirs, merged) {
  const [was, my, their] = [base, mine, theirs].map(
    (board) => new Map(allRows(board).map((row) => [row.id, row])),
  )
  const kept = [...new Set([...my.keys(), ...their.keys()])].filter(
    (id) => !was.has(id) || (my.has(id) && their.has(id)),
  )
  const rows = allRows(merged)
  expect(rows.map(({ id }) => id).sort()).toEqual(kept.sort())
  const isDone = (board, id) => rowsIn(board.done).some((row) => row.id === id)
  for (const { id, ...fields } of rows) {
    expect(fields).toEqual({
      title: `Card ${id}`,
      mine: my.get(id)?.mine ?? '',
      theirs: their.get(id)?.theirs ?? '',
    })
    const crossed = [mine, theirs].some((side) => isDone(side, id) !== isDone(base, id))
    expect(isDone(merged, id)).toBe(isDone(base, id) !== crossed)
  }
}

/** The edited rows of either side that the other removed. */
export const lostEdits = (mine, theirs, merged) =>
  [...allRows(mine), ...allRows(theirs)].filter(
    (row) => (row.mine || row.theirs) && !allRows(merged).some(({ id }) => id === row.id),
  )
