// @vitest-environment jsdom
import { createHistory, createOptimistic, createStore, ImmutableVector } from 'varve'
import { expect, it } from 'vitest'
import { mount, Show } from './app'
import { finishWork, flushSync } from './scheduler'

/** Gives the screen after each urgent step during a transition, and then after the transition. */
async function screensOf(store, select, transition, steps) {
  const app = mount(store, <Show of={store} select={select} />)
  await app.begin(transition)
  const screens = []
  for (const step of steps) {
    await flushSync(() => step())
    await finishWork()
    screens.push(app.screen())
  }
  await app.end()
  return [...screens, app.screen()].join(' ')
}

function createCounter() {
  const store = createStore({ n: 1 })
  const history = createHistory(store)
  const change = (next) => () => store.update((draft) => void (draft.n = next(draft.n)))
  const run = (steps) =>
    screensOf(
      store,
      ({ n }) => n,
      change((n) => n + 2),
      steps,
    )
  return { store, history, change, run, undo: () => history.undo(), redo: () => history.redo() }
}

it('brings back the screen before an urgent edit on undo, and the one after it on redo', async () => {
  const { change, run, undo, redo } = createCounter()
  const double = change((n) => n * 2)
  expect(await run([double, double, undo, undo, redo, redo])).toBe('2 4 2 1 2 4 12')
})

it('does not show the transition when the edit that overrode it is undone', async () => {
  const { store, run, undo } = createCounter()
  expect(await run([() => store.at('n').set(1), undo])).toBe('1 1 3')
})

it('takes back several writes that are one undo step', async () => {
  const { history, change, run, undo } = createCounter()
  const double = change((n) => n * 2)
  expect(await run([() => (history.group(), double()), double, undo])).toBe('2 4 1 3')
})

it('shows a new value from outside, also where the transition has written', async () => {
  const { store, change, run } = createCounter()
  const receive = () => store.set({ n: 50 }, { origin: 'external' })
  expect(await run([change((n) => n * 2), receive])).toBe('2 50 50')
})

it('takes a refused optimistic edit off the screen, and keeps the edits after it', async () => {
  const store = createStore({ rows: ImmutableVector.of({ id: 'a', n: 0 }), text: '' })
  const optimistic = createOptimistic(store)
  const rowOf = (draft) => draft.rows.find(({ id }) => id === 'a')
  let refuse, outcome
  const send = () => new Promise((_, reject) => (refuse = reject))
  const screens = await screensOf(
    store,
    ({ rows, text }) => [...rows].map(({ id, n }) => id + n).join() + text,
    () =>
      store.update((draft) => void ((rowOf(draft).n += 10), draft.rows.unshift({ id: 'b', n: 0 }))),
    [
      () => void (outcome = optimistic.mutate((draft) => void rowOf(draft).n++, send)),
      () => store.at('text').set('!'),
      () => (refuse(new Error('No')), expect(outcome).rejects.toThrow('No')),
    ],
  )
  expect(screens).toBe('a1 a1! a0! b0,a10!')
})
