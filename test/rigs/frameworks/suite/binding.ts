// What every way of binding a form does. `renderForm({ store, field })` gives a container with
// inputs for the cursor `form[field]`, for `title` of the cursor `form`, and for each `form.tags` text.
import { fireEvent } from '@testing-library/dom'
import { createHistory, createStore } from 'varve'
import { describe, expect, it } from 'vitest'
import { actAndWait } from './client'
import { failOnComplaints } from './quiet'

const createForm = () => ({ title: 'a', note: 'b', tags: [{ text: 'c' }, { text: 'd' }] })

export function describeBinding(name, renderForm) {
  describe.each([
    ['development', true],
    ['production', false],
  ])(`${name}, on a store as in %s`, (_, freeze) => {
    failOnComplaints()

    async function open() {
      const store = createStore({ form: createForm() }, { freeze })
      const { container, rerender } = renderForm({ store, field: 'note' })
      const inputs = () => [...container.querySelectorAll('input')]
      return {
        store,
        rerender,
        texts: () => inputs().map(({ value }) => value),
        type: (index, value) =>
          actAndWait(() => fireEvent.input(inputs()[index], { target: { value } })),
      }
    }

    it.each([
      ['a cursor', 0, { note: 'x' }],
      ['a field', 1, { title: 'x' }],
      ['a field of a row', 3, { tags: [{ text: 'c' }, { text: 'x' }] }],
    ])('writes %s as one undo step, and changes no snapshot', async (_, index, changed) => {
      const { store, texts, type } = await open()
      const [before, history] = [store.get(), createHistory(store)]
      await type(index, 'x')
      expect(store.get().form).toEqual({ ...createForm(), ...changed })
      expect(store.get().form.tags[0]).toBe(before.form.tags[0])
      expect(before.form).toEqual(createForm())
      await actAndWait(() => history.undo())
      expect([texts(), history.get().canUndo]).toEqual([['b', 'a', 'c', 'd'], false])
    })

    it('writes to the cursor that the props name now', async () => {
      const { store, rerender, texts, type } = await open()
      await rerender({ field: 'title' })
      await type(0, 'x')
      expect([texts(), store.get().form.note]).toEqual([['x', 'x', 'c', 'd'], 'b'])
    })

    it('keeps each of several writes in a batch', async () => {
      const { store, type } = await open()
      await actAndWait(() => store.batch(() => [0, 1, 2, 3].forEach((at) => type(at, `${at}`))))
      expect(store.get().form).toEqual({
        note: '0',
        title: '1',
        tags: [{ text: '2' }, { text: '3' }],
      })
    })
  })
}
