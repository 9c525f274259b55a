import { createElement } from 'react'
import { renderToStaticMarkup } from 'react-dom/server'
import { createStore, ImmutableVector, isDraft, produce } from 'varve'
import { afterEach, expect, it, vi } from 'vitest'
import { codeOf } from './checks'

const watchWarnings = () => vi.spyOn(console, 'warn').mockImplementation(() => {})
afterEach(() => vi.restoreAllMocks())

it.each([
  ['message', (error) => (error.message = 'new')],
  ['cause', (error) => (error.cause.tries = 2)],
])("undoes and refuses a write to an Error's %s", (_, write) => {
  const store = createStore({ error: new Error('old', { cause: { tries: 1 } }) })
  expect(codeOf(() => store.update((draft) => void write(draft.error)))).toBe('frozen')
  expect(store.get().error).toMatchObject({ message: 'old', cause: { tries: 1 } })
})

it.each([true, false])('keeps a kept binary draft from the state, with freeze %s', (freeze) => {
  let kept
  const after = produce(
    { pixels: new Uint8Array(2) },
    (draft) => {
      kept = draft.alias = draft.pixels
      kept[0] = 9
    },
    { freeze },
  )
  kept[1] = 9
  expect([...after.pixels]).toEqual([9, 0])
  expect(after.alias).toBe(after.pixels)
})

it('warns when a buffer that is in the state is refilled and stored again', () => {
  const warn = watchWarnings()
  const scratch = new Uint8Array(2)
  const store = createStore({ pixels: undefined })
  store.update((draft) => void (draft.pixels = scratch))
  store.update((draft) => void (draft.pixels = scratch))
  expect(warn).not.toHaveBeenCalled()
  scratch.fill(1)
  store.update((draft) => void (draft.pixels = scratch))
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('changed after it went into a state'))
})

it('warns when a loop comes to an item that it replaced, and not for one behind it', () => {
  const warn = watchWarnings()
  const base = ImmutableVector.of({ n: 1 }, { n: 2 })
  produce(base, (draft) => draft.forEach((_, index) => draft.replace(index, { n: 0 })))
  expect(warn).not.toHaveBeenCalled()
  produce(base, (draft) => draft.forEach(() => draft.replace(1, { n: 0 })))
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('an item that it had replaced'))
})

it.each([
  ['a vector', ImmutableVector.of({ top: 1 })],
  ['an array', [{ top: 1 }]],
])('takes the drafts out of elements that are children in %s', (_, rows) => {
  const error = vi.spyOn(console, 'error').mockImplementation(() => {})
  const { list } = produce({ rows }, (draft) => {
    const items = draft.rows.map((style, key) => createElement('li', { style, key }))
    draft.list = createElement('ul', null, items)
  })
  expect(renderToStaticMarkup(list)).toBe('<ul><li style="top:1px"></li></ul>')
  expect(error).not.toHaveBeenCalled()
})

it('warns of a draft in an instance that has frozen itself', () => {
  const warn = watchWarnings()
  class Money {
    constructor(rate) {
      this.rate = rate
      Object.freeze(this)
    }
  }
  produce({ rate: {} }, (draft) => void (draft.money = new Money(draft.rate)))
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('A frozen Money holds a draft'))
})

it("leaves values in place of the drafts in a recipe's error", () => {
  const failure = new Error('Expected another row')
  const failing = (draft) => {
    draft.row.n = 2
    throw Object.assign(failure, { actual: draft.row })
  }
  expect(() => produce({ row: { n: 1 } }, failing)).toThrow(failure)
  expect(isDraft(failure.actual)).toBe(false)
  expect(failure.actual).toEqual({ n: 2 })
})

it('warns of an origin that does not exist', () => {
  const warn = watchWarnings()
  createStore(0).set(1, { origin: 'extrenal' })
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('"extrenal"'))
})
