// @vitest-environment jsdom
import { createStore, ImmutableVector } from 'varve'
import { afterEach, expect, it, vi } from 'vitest'
import { mount, Show } from './app'
import { flushSync } from './scheduler'

afterEach(() => vi.restoreAllMocks())

let tests = 0

/** Makes an urgent write while a transition that removes the first row is pending. */
async function duringTransition(write) {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  // A text is logged only once, so each test has a path of its own.
  const key = `board${++tests}`
  const rows = ImmutableVector.from(['a', 'b', 'c'].map((id) => ({ id, n: 0 })))
  const store = createStore({ [key]: { rows, tab: 'old' } })
  const board = store.at(key)
  const describe = ({ rows, tab }) => [tab, ...rows.map(({ id, n }) => id + n)].join()
  const app = mount(store, <Show of={board} select={describe} />)
  await app.begin(() => board.update((draft) => void (draft.rows.shift(), (draft.tab = 'new'))))
  flushSync(() => write(board))
  const screens = [app.screen()]
  await app.end()
  return { screens: [...screens, app.screen()], warnings: warn.mock.calls.flat() }
}

it.each([
  ['a cursor', (board) => board.at('rows', 1, 'n').set(1)],
  ['a recipe', (board) => board.update(({ rows }) => void rows.get(1).n++)],
])('warns when an index in %s means another row than on screen', async (_, write) => {
  expect(await duringTransition(write)).toEqual({
    screens: ['old,a0,b1,c0', 'new,b0,c1'],
    warnings: [expect.stringMatching(/\[board\d, rows, 1\] has gone to another row/)],
  })
})

it('has nothing to say of a recipe that finds its row by id', async () => {
  const write = (board) => board.update(({ rows }) => void rows.find(({ id }) => id === 'b').n++)
  expect(await duringTransition(write)).toEqual({
    screens: ['old,a0,b1,c0', 'new,b1,c0'],
    warnings: [],
  })
})

it('warns of a recipe that makes an id, and shows the id that the store has', async () => {
  let ids = 0
  const write = (board) => board.update(({ rows }) => void rows.push({ id: `x${++ids}:`, n: 0 }))
  expect(await duringTransition(write)).toEqual({
    screens: ['old,a0,b0,c0,x1:0', 'new,b0,c0,x1:0'],
    warnings: [expect.stringContaining('gave another result')],
  })
})

it('warns when a value built from get() shows the transition early', async () => {
  const { warnings } = await duringTransition((board) => board.set({ ...board.get(), more: 1 }))
  expect(warnings).toEqual([expect.stringContaining('get() runs ahead of the screen')])
})

it('has nothing to say of a value that is new', async () => {
  expect(await duringTransition((board) => board.at('rows').set(ImmutableVector.empty()))).toEqual({
    screens: ['old', 'new'],
    warnings: [],
  })
})

it.each([
  ['a cursor', (board) => board.at('rows', 2, 'n').set(1)],
  ['a recipe', (board) => board.update(({ rows }) => void rows.get(2).n++)],
])('says why %s fails at an index that only the screen has', async (_, write) => {
  expect(await duringTransition((board) => expect(() => write(board)).toThrow())).toEqual({
    screens: ['old,a0,b0,c0', 'new,b0,c0'],
    warnings: [expect.stringContaining('fits the screen but has failed in the store')],
  })
})

it('does not blame the transition for a write that fails on screen too', async () => {
  const write = (board) => expect(() => board.at('rows', 7, 'n').set(1)).toThrow()
  expect((await duringTransition(write)).warnings).toEqual([])
})
