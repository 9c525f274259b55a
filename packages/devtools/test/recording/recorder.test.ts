import { createHistory, createStore, ImmutableVector } from 'varve'
import { describe, expect, it } from 'vitest'
import { Recorder } from '../../src/recording/recorder'
import { record } from './record'

const states = (steps) => steps.map(({ state }) => state)

describe('recording', () => {
  it('keeps each commit with its label, arguments and origin, in a batch too', () => {
    const { store, recorder } = record({ n: 0 })
    const { add } = store.actions({ add: (draft, by) => void (draft.n += by) })
    store.batch(() => [add(2), add(3)])
    store.set({ n: 9 }, { label: 'load', origin: 'external' })
    expect(recorder.steps).toMatchObject([
      { id: 0, state: { n: 0 } },
      { id: 1, parent: 0, label: 'add', args: [2], state: { n: 2 } },
      { id: 2, parent: 1, label: 'add', args: [3], state: { n: 5 } },
      { id: 3, parent: 2, label: 'load', origin: 'external', previous: { n: 5 } },
    ])
  })

  it('records what a history ignores', () => {
    const { store, recorder } = record(0)
    createHistory(store).ignore(() => store.set(1))
    expect(states(recorder.steps)).toEqual([0, 1])
  })

  it('records and moves one cursor, leaving the rest of the state alone', () => {
    const store = createStore({ a: 0, b: 0 })
    const recorder = new Recorder(store.at('a'), 10, () => {})
    store.at('a').set(1)
    store.at('b').set(1)
    recorder.jump(recorder.steps[0])
    expect(states(recorder.steps)).toEqual([0, 1])
    expect(store.get()).toEqual({ a: 0, b: 1 })
  })

  it('lets go of the states past the limit', async () => {
    const { store, recorder } = record({ n: 0 }, 3)
    const seen = []
    for (let n = 1; n <= 50; n++) {
      store.set({ n })
      seen.push(new WeakRef(store.get()))
    }
    await new Promise((resolve) => setTimeout(resolve))
    globalThis.gc()
    expect(recorder.steps.map(({ id }) => id)).toEqual([47, 48, 49, 50])
    // The oldest step also holds the state before it, to show its changes.
    expect(seen.flatMap((ref) => ref.deref()?.n ?? [])).toEqual([46, 47, 48, 49, 50])
  })

  it('stops when disposed', () => {
    const { store, recorder } = record(0)
    recorder.dispose()
    store.set(1)
    expect(states(recorder.steps)).toEqual([0])
  })
})

describe('jumps', () => {
  it('bring back the same collection, and are no step here or in the undo history', () => {
    const { store, recorder, jumpTo } = record({ rows: ImmutableVector.of(1, 2) })
    const history = createHistory(store)
    const { rows } = store.get()
    store.update((draft) => void draft.rows.push(3))
    jumpTo(0)
    expect(store.get().rows).toBe(rows)
    jumpTo(1)
    expect(recorder.steps).toHaveLength(2)
    expect(history.get().entries).toHaveLength(2)
    history.undo()
    expect(store.get().rows.toArray()).toEqual([1, 2])
  })

  it('start a branch at the next commit, and lose nothing', () => {
    const { store, recorder, jumpTo } = record('a')
    for (const state of 'bcd') store.set(state)
    jumpTo(1)
    expect(states(recorder.branch)).toEqual([...'abcd'])
    store.set('x')
    expect(states(recorder.branch)).toEqual([...'abx'])
    jumpTo(2)
    expect(states(recorder.branch)).toEqual([...'abcd'])
    jumpTo(0)
    expect(states(recorder.branch)).toEqual([...'abcd'])
  })

  it("follow another tool's jump", () => {
    const { store, recorder } = record('a')
    for (const state of 'bc') store.set(state)
    store.set('b', { origin: 'travel' })
    expect(recorder.current.id).toBe(1)
    expect(recorder.steps).toHaveLength(3)
  })

  it('tell apart steps that have the same state', () => {
    const { store, recorder, jumpTo } = record('a')
    for (const state of 'bab') store.set(state)
    jumpTo(0)
    expect(recorder.current.id).toBe(0)
  })
})

describe('while suspended', () => {
  it('counts commits, and makes one step of them on resuming', () => {
    const { store, recorder } = record(0)
    recorder.suspend('paused', true)
    for (const n of [1, 2, 3]) store.set(n)
    expect([recorder.steps.length, recorder.missed]).toEqual([1, 3])
    recorder.suspend('paused', false)
    expect(recorder.steps[1]).toMatchObject({ label: '3 commits', previous: 0, state: 3 })
  })

  it('keeps the live state before a jump leaves it', () => {
    const { store, recorder, jumpTo } = record(0)
    recorder.suspend('paused', true)
    store.set(1, 'edit')
    jumpTo(0)
    expect(store.get()).toBe(0)
    expect(recorder.branch[1]).toMatchObject({ label: 'edit', state: 1 })
  })

  it('stays paused after a drag of the slider', () => {
    const { store, recorder } = record(0)
    recorder.suspend('paused', true)
    recorder.suspend('scrubbing', true)
    store.set(1)
    recorder.suspend('scrubbing', false)
    store.set(2)
    expect(states(recorder.steps)).toEqual([0])
  })

  it('keeps the branch as it is under a feed', () => {
    const { store, recorder, jumpTo } = record(0, 5)
    for (const n of [1, 2, 3, 4, 5]) store.set(n)
    recorder.suspend('scrubbing', true)
    for (const id of [4, 3, 2, 1]) {
      jumpTo(id)
      store.set(store.get() + 100, 'feed')
    }
    expect(states(recorder.branch)).toEqual([0, 1, 2, 3, 4, 5])
    recorder.suspend('scrubbing', false)
    expect(states(recorder.branch)).toEqual([1, 101])
  })
})
