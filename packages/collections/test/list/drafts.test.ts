import { createStore, diff, List, produce } from 'varve'
import { expect, test } from 'vitest'
import { runRandomRecipes } from '../vector/random-recipes'
import { upTo } from '../vector/tree'

const rowsOf = (count) => List.from(upTo(count).map((id) => ({ id, hits: 0 })))

test('random recipes on a list match an array of objects', () => {
  runRandomRecipes(List, {
    pushFront: [
      (rows, { row }) => void rows.pushFront(row),
      (rows, { row }) => void rows.unshift(row),
    ],
    popFront: [(rows) => void rows.popFront(), (rows) => void rows.shift()],
    head: [(rows) => void (rows.head() ?? {}).hits++, (rows) => void (rows[0] ?? {}).hits++],
    tail: [(rows) => rows.tail(), (rows) => rows.slice(1)],
    tailOfTail: [(rows) => rows.tail().tail(), (rows) => rows.slice(2)],
  })
})

test('a recipe can walk a long list by its tails, and then edit it', () => {
  const next = produce(rowsOf(30_000), (draft) => {
    for (let rest = draft; !rest.isEmpty(); rest = rest.tail()) rest.head().hits++
    draft.popFront()
  })
  expect([next.size, next.every((row) => row.hits === 1)]).toEqual([29_999, true])
})

test('a recipe can edit a long list while iterating it', () => {
  const next = produce(rowsOf(60_000), (draft) => {
    for (const row of draft)
      if (row.id % 50_000 === 0) draft.pushFront({ id: -1, hits: ++row.hits })
  })
  expect(next.filter((row) => row.hits).size).toBe(4)
})

test('updates at the front never visit the rest', () => {
  // Visiting all cells in each update would take 10 ** 10 steps.
  const store = createStore({ stack: List.from(upTo(500_000)) })
  for (let id = 0; id < 20_000; id++) {
    const before = store.get()
    store.update((draft) => draft.stack.popFront().pushFront({ id }))
    if (diff(before, store.get()).length !== 1) expect.unreachable()
  }
  expect([store.get().stack.head(), store.get().stack.size]).toEqual([{ id: 19_999 }, 500_000])
})
