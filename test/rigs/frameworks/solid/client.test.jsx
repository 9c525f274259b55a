import { render, renderHook } from '@solidjs/testing-library'
import { createEffect, ErrorBoundary, from } from 'solid-js'
import { createStore as createSolidStore, unwrap } from 'solid-js/store'
import { hydrate } from 'solid-js/web'
import { createStore, toObservable } from 'varve'
import { useStore } from 'varve/solid'
import { expect, it } from 'vitest'
import { actAndWait, describeInClient } from '../suite/client'
import { createDriver } from './driver'
import { itRunsFirstExample } from '../suite/manual'
import { store as exampleStore } from './generated/store'

describeInClient('Solid', createDriver(render, hydrate))

it('never shows an effect one half of a commit', () => {
  const store = createStore({ a: 0, b: 0 })
  const seen = new Set()
  renderHook(() => {
    const [a, b] = [useStore(store.at('a')), useStore(store.at('b'))]
    createEffect(() => seen.add(`${a()}${b()}`))
  })
  store.set({ a: 1, b: 1 })
  expect([...seen]).toEqual(['00', '11'])
})

it('gives the error of a selector to the boundary when its component stays', async () => {
  const store = createStore({ row: { text: 'a' } })
  const Row = () => useStore(store, ({ row }) => row.text)
  const { container } = render(() => (
    <ErrorBoundary fallback={(error) => error.name}>
      <Row />
    </ErrorBoundary>
  ))
  await actAndWait(() => store.set({}))
  expect(container.textContent).toBe('TypeError')
})

it("starts Solid's `from` with the present value", () => {
  const store = createStore('a')
  const { result: text } = renderHook(() => from(toObservable(store)))
  expect(text()).toBe('a')
  store.set('b')
  expect(text()).toBe('b')
})

it("says how to store one of Solid's own stores", () => {
  const store = createStore({})
  const [form] = createSolidStore({ text: 'a' })
  for (const value of [form, unwrap(form)]) {
    expect(() => store.at('form').set(value)).toThrow('structuredClone(unwrap(value))')
  }
  store.at('form').set(structuredClone(unwrap(form)))
  expect(store.get()).toEqual({ form: { text: 'a' } })
})

itRunsFirstExample(exampleStore, () => import('./generated/main'))
