import { createHistory, ImmutableMap, ImmutableVector } from 'varve'
import { expect, test } from 'vitest'
import { client, converge, docWithId, forSeeds, randomFrom, send } from './clients'

const LISTS = ['todo', 'doing', 'done']
const text = [['*', '*', 'notes']]
const card = (id) => ({ id, shared: 0, by: {}, tags: new Set(), notes: '' })

const start = () => ({
  todo: ImmutableVector.from(['a', 'b', 'c', 'd'].map(card)),
  doing: ['e', 'f'].map(card),
  done: ImmutableMap.keyBy(['g', 'h'].map(card), ({ id }) => id),
})

const rowsOf = (state) =>
  LISTS.flatMap((list) => [...state[list].values()].map((row) => ({ list, row })))

function take(draft, list, id) {
  const rows = draft[list]
  const index = [...rows.values()].findIndex((row) => row.id === id)
  const row = list === 'done' ? rows.get(id) : rows.at(index)
  if (list === 'done') rows.delete(id)
  else if (list === 'todo') rows.remove(index)
  else rows.splice(index, 1)
  return row
}

function put(draft, list, row, random) {
  const rows = draft[list]
  const index = random((rows.size ?? rows.length) + 1)
  if (list === 'done') rows.insert(index, row.id, row)
  else if (list === 'todo') rows.insert(index, row)
  else rows.splice(index, 0, row)
}

/** What must be true of a row in the end. Only `shared` and the place are written by several. */
const expectation = (list) => ({
  born: list,
  moves: [],
  shared: [],
  by: {},
  tags: new Set(),
  letters: new Set(),
  removed: false,
})

test('three clients with partitions keep every edit, and double no row', () => {
  forSeeds(40, (seed) => {
    const random = randomFrom(seed)
    const pick = (items) => items[random(items.length)]
    const clients = [0, 1, 2].map((index) =>
      client(start(), { text, doc: docWithId(1 + ((seed + index) % 3)) }),
    )
    const histories = clients.map(({ store }) => createHistory(store))
    const model = new Map(rowsOf(start()).map(({ list, row }) => [row.id, expectation(list)]))
    let isolated = 0
    for (let step = 1; step <= 80; step++) {
      if (!random(12)) isolated = random(4)
      const who = random(3)
      const [each, other] = [clients[who], random(3)]
      if (who !== isolated && other !== isolated) send(clients[other], each)
      const { list, row } = pick(rowsOf(each.get())) ?? {}
      const wanted = model.get(row?.id)
      const edit = (change) =>
        each.update((d) => void change([...d[list].values()].find(({ id }) => id === row.id)))
      const to = pick(LISTS)
      const actions = {
        add() {
          each.update((d) => put(d, to, card(`new ${step}`), random))
          model.set(`new ${step}`, expectation(to))
        },
        move() {
          each.update((d) => put(d, to, take(d, list, row.id), random))
          wanted.moves.push(to)
        },
        remove() {
          each.update((d) => void take(d, list, row.id))
          // An undo elsewhere rightly brings back a row, so each row is left to one client to remove.
          if (random(2)) wanted.removed = true
          else expect(histories[who].undo()).toBe(true)
        },
        contest: () => edit((row) => wanted.shared.push((row.shared = step))),
        own: () => edit((row) => (row.by[who] = wanted.by[who] = step)),
        tag: () => edit((row) => (row.tags.add(step), wanted.tags.add(step))),
        type() {
          const [letter, at] = [String.fromCharCode(0x4e00 + step), random(row.notes.length + 1)]
          edit((row) => (row.notes = row.notes.slice(0, at) + letter + row.notes.slice(at)))
          wanted.letters.add(letter)
        },
      }
      const action = row ? pick([...Object.keys(actions), 'move']) : 'add'
      if (action !== 'remove' || [...model.keys()].indexOf(row.id) % 3 === who) actions[action]()
    }

    const rows = rowsOf(converge(...clients))
    const kept = [...model].filter(([, { removed }]) => !removed).map(([id]) => id)
    expect(rows.map(({ row }) => row.id).sort()).toEqual(kept.sort())
    for (const { list, row } of rows) {
      const { born, moves, shared, by, tags, letters } = model.get(row.id)
      expect([row.by, row.tags, [...row.notes].sort()]).toEqual([by, tags, [...letters].sort()])
      expect(shared.length ? shared : [0]).toContain(row.shared)
      expect(moves.length ? moves : [born]).toContain(list)
    }
  })
})
