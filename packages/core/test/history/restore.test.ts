import { createHistory, createStore, ImmutableVector } from 'varve'
import { describe, expect, it, vi } from 'vitest'

function editor() {
  const shapes = ImmutableVector.from(['a', 'b', 'c'].map((id) => ({ id, x: 0 })))
  const store = createStore({ shapes, selection: [] })
  const select = (...ids) => store.at('selection').set(ids)
  const removeSelected = () =>
    store.update((draft) => {
      draft.shapes = draft.shapes.filter(({ id }) => !draft.selection.includes(id))
      draft.selection = []
    })
  const shown = () =>
    `${store
      .get()
      .shapes.map(({ id }) => id)
      .join('')}:${store.get().selection.join('')}`
  return { store, select, removeSelected, shown }
}

describe.each([
  ['the whole store', (store) => store],
  ['a cursor beside it', (store) => store.at('shapes')],
])('restore, in a history of %s', (_, sourceOf) => {
  function setUp(options = {}) {
    const app = editor()
    const onConflict = vi.fn()
    const restore = app.store.at('selection')
    const history = createHistory(sourceOf(app.store), { restore, onConflict, ...options })
    return { ...app, history, onConflict }
  }

  it('makes no step of a change to that cursor alone, and keeps redo', () => {
    const { history, select, removeSelected } = setUp()
    select('a')
    expect(history.get().canUndo).toBe(false)
    removeSelected()
    history.undo()
    select('c')
    expect(history.get()).toMatchObject({ canUndo: false, canRedo: true })
  })

  it('brings back the value on either side of the step, in the same commit', () => {
    const { store, history, select, removeSelected, shown } = setUp()
    select('b')
    removeSelected()
    select('c')
    const commits = []
    store.onCommit(() => commits.push(shown()))
    history.undo()
    history.redo()
    expect(commits).toEqual(['abc:b', 'ac:'])
  })

  it('never makes a step stale', () => {
    const { history, select, removeSelected, shown, onConflict } = setUp()
    select('b')
    removeSelected()
    history.ignore(() => select('a'))
    expect([history.undo(), shown(), onConflict.mock.calls]).toEqual([true, 'abc:b', []])
  })

  it('leaves the writes of others in place', () => {
    const { store, history, select, removeSelected, shown } = setUp()
    select('b')
    removeSelected()
    store.update((draft) => void draft.shapes.push({ id: 'd' }), { origin: 'external' })
    history.undo()
    expect(shown()).toBe('abcd:b')
  })

  it('takes the values from the two ends of a group', () => {
    const { history, select, removeSelected, shown } = setUp()
    select('a')
    const end = history.group()
    select('b')
    removeSelected()
    select('c')
    end()
    select()
    history.undo()
    expect(shown()).toBe('abc:a')
    history.redo()
    expect(shown()).toBe('ac:c')
  })

  it('takes the value of the last step that a jump crosses', () => {
    const { history, select, removeSelected, shown } = setUp()
    const start = history.get().current
    for (const id of ['a', 'b']) {
      select(id)
      removeSelected()
    }
    history.goto(start)
    expect(shown()).toBe('abc:a')
  })
})

it('refuses a restore that cannot work', () => {
  const { store } = editor()
  expect(() => createHistory(store, { restore: editor().store.at('selection') })).toThrow(
    "the history's own store",
  )
  expect(() => createHistory(store.at('shapes'), { restore: store })).toThrow('leaves no step')
})
