import { createHistory } from 'varve'
import { describe, expect, test } from 'vitest'
import { client, converge, newcomer, randomFrom, reported, sentBy, sync } from './clients'

const row = { id: 'r', title: 'Plan', rows: [] }
const start = () => ({ note: '', todo: [row], groups: [{ id: 'g', rows: [] }], tray: [] })

const intoGroup = (d) => void d.groups[0].rows.push(d.todo.pop())
const removeGroup = (d) => void d.groups.pop()

/** The rows that a client has been told are lost. */
async function lostOn(each) {
  expect((await reported(each)).filter((code) => code !== 'conflict')).toEqual([])
  return each.errors.map(({ cause }) => cause.row)
}

describe.each([
  ['a group that is removed', intoGroup, removeGroup],
  ['a list that is replaced', (d) => void d.tray.push(d.todo.pop()), (d) => void (d.tray = null)],
  ['a group whose list is deleted', intoGroup, (d) => void delete d.groups],
])('a row that is moved into %s', (_, move, remove) => {
  test('at the same time is reported to both, and returns with an undo', async () => {
    const [mover, remover] = [client(start()), client(start())]
    const history = createHistory(remover.store)
    mover.update((d) => void (d.todo[0].title = 'Launch'))
    mover.update(move)
    const moved = mover.get()
    remover.update(remove)
    expect(converge(mover, remover)).toEqual({ ...remover.get(), todo: [] })
    for (const each of [mover, remover]) {
      expect(await lostOn(each)).toEqual([{ ...row, title: 'Launch' }])
      expect(each.errors[0].message).toContain('The row "r" is gone')
    }
    history.undo()
    expect(converge(mover, remover)).toEqual(moved)
    expect(await lostOn(mover)).toHaveLength(1)
  })

  test('later on goes with it, unreported', async () => {
    const [mover, remover, late] = [client(start()), client(start()), client(start())]
    mover.update(move)
    sync(mover, remover)
    remover.update(remove)
    expect(JSON.stringify(converge(mover, remover, late))).not.toContain('Plan')
    for (const each of [mover, remover, late, newcomer(mover)]) {
      expect(await lostOn(each)).toEqual([])
    }
  })
})

function collide(initial = start()) {
  const [mover, remover] = [client(initial), client(initial)]
  mover.update(intoGroup)
  remover.update(removeGroup)
  return [mover, remover]
}

test('a loss sends nothing, and is told to whoever opens the document before the next edit', async () => {
  const [mover, remover] = collide()
  const sent = sentBy(mover)
  sync(mover, remover)
  expect([await lostOn(newcomer(mover)), sent]).toEqual([[row], []])
  mover.update((d) => void (d.note = 'Seen'))
  expect(await lostOn(newcomer(mover))).toEqual([])
})

test('a lost row can be put back from the report', async () => {
  const [mover, remover] = collide()
  sync(mover, remover)
  const [lost] = await lostOn(mover)
  mover.update((d) => void d.todo.push(lost))
  expect(converge(mover, remover).todo).toEqual([row])
})

test('a row that goes back to its first group is lost with that too', async () => {
  const initial = { todo: [], groups: [{ id: 'g', rows: [row] }] }
  const [mover, remover] = [client(initial), client(initial)]
  mover.update((d) => void d.todo.push(d.groups[0].rows.pop()))
  sync(mover, remover)
  mover.update(intoGroup)
  remover.update(removeGroup)
  sync(mover, remover)
  expect(await lostOn(remover)).toEqual([row])
})

test('a removal that was undone does not excuse a later one', async () => {
  const [mover, remover] = [client(start()), client(start())]
  const history = createHistory(remover.store)
  mover.update(intoGroup)
  sync(mover, remover)
  remover.update(removeGroup)
  history.undo()
  sync(mover, remover)
  mover.update((d) => void d.todo.push(d.groups[0].rows.pop()))
  sync(mover, remover)
  mover.update(intoGroup)
  remover.update(removeGroup)
  sync(mover, remover)
  expect(await lostOn(mover)).toEqual([row])
})

test('a lost row is reported once, with the rows that were moved into it', async () => {
  const initial = { ...start(), tray: [{ id: 'inner' }] }
  const [mover, remover] = [client(initial), client(initial)]
  mover.update((d) => void d.todo[0].rows.push(d.tray.pop()))
  mover.update(intoGroup)
  remover.update(removeGroup)
  sync(mover, remover)
  expect(await lostOn(mover)).toEqual([{ ...row, rows: [{ id: 'inner' }] }])
})

const nodesIn = ({ rows }) => rows.flatMap((node) => [node, ...nodesIn(node)])
const idsIn = (node) => [node, ...nodesIn(node)].map(({ id }) => id)

test.each([
  ['apart', 4],
  ['in turn', 1],
])('of a tree that three clients rearrange %s, no row goes in silence', async (_, rarity) => {
  let losses = 0
  for (let seed = 0; seed < 40; seed++) {
    const random = randomFrom(seed)
    const pick = (items) => items[random(items.length)]
    const initial = { rows: Array.from({ length: 12 }, (_, id) => ({ id, rows: [] })) }
    const clients = [client(initial), client(initial), client(initial)]
    const removedInSight = []
    for (let step = 0; step < 20; step++) {
      pick(clients).update((d) => {
        const from = pick([d, ...nodesIn(d)].filter(({ rows }) => rows.length))
        const [node] = from?.rows.splice(random(from.rows.length), 1) ?? []
        if (node && random(5)) pick([d, ...nodesIn(d)]).rows.push(node)
        else if (node) removedInSight.push(...idsIn(node))
      })
      if (!random(rarity)) sync(...clients)
    }
    const kept = idsIn(converge(...clients))
    const lost = (await Promise.all(clients.map(lostOn))).flat().flatMap(idsIn)
    const accounted = new Set([...kept, ...removedInSight, ...lost])
    expect(
      idsIn(initial).filter((id) => !accounted.has(id)),
      `seed ${seed}`,
    ).toEqual([])
    losses += lost.length
  }
  expect(losses > 0).toBe(rarity > 1)
})
