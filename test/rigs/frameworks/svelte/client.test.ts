import { render } from '@testing-library/svelte'
import { hydrate, unmount } from 'svelte'
import { derived, get } from 'svelte/store'
import { createStore, view } from 'varve'
import { toSvelteStore } from 'varve/svelte'
import { describe, expect, it, vi } from 'vitest'
import { describeBinding } from '../suite/binding'
import { actAndWait, describeInClient } from '../suite/client'
import { itRunsFirstExample } from '../suite/manual'
import { failOnComplaints } from '../suite/quiet'
import { store as exampleStore } from './generated/store'

const components = import.meta.glob('./{runes,stores}/*.svelte', { eager: true, import: 'default' })

for (const style of ['runes', 'stores']) {
  const named = (name) => components[`./${style}/${name}.svelte`]
  describeInClient(`Svelte ${style}`, {
    act: actAndWait,
    selectsByProps: style === 'runes',
    render(name, props) {
      const { container, rerender, unmount } = render(named(name), { props })
      return { container, update: rerender, unmount }
    },
    hydrate(target, props) {
      const page = hydrate(named('Page'), { target, props, recover: false })
      return () => unmount(page)
    },
  })
  describeBinding(`bind: with ${style}`, (props) => render(named('Form'), { props }))
}

describe('bindings to fields that start empty', () => {
  failOnComplaints()
  const saved = { form: { flag: true }, flag: true, log: ['a', 'saved'] }

  function openSettings(style, props) {
    const store = createStore({ form: {}, log: ['a'] })
    store.set(saved)
    const target = document.createElement('div')
    target.innerHTML = '<!--[--><p><input type="checkbox"/> <input type="checkbox"/></p><!--]-->'
    const component = components[`./${style}/Settings.svelte`]
    const start = (options) =>
      hydrate(component, { target, props: { store, ...props }, recover: false, ...options })
    return { store, target, start }
  }

  it.each(['runes', 'stores'])('keep what was loaded before hydration, with %s', async (style) => {
    const { store, target, start } = openSettings(style)
    await actAndWait(start)
    expect(store.get()).toEqual({ ...saved, log: ['a', 'saved', 'new'] })
    expect([...target.querySelectorAll('input')].map((box) => box.checked)).toEqual([true, true])
  })

  it('cause no warning', async () => {
    const store = createStore({ form: {}, log: [] })
    await actAndWait(() => render(components['./runes/Settings.svelte'], { props: { store } }))
    expect(store.get().form).toEqual({ flag: false })
  })

  it('refuse a $store that was made from the initial state, so Svelte mounts afresh', () => {
    const { store, start } = openSettings('stores', { assigns: true })
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    start({ recover: true })
    expect(String(warn.mock.calls)).toMatch('would overwrite newer data')
    expect(store.get()).toEqual({ ...saved, log: ['a', 'saved', 'new'] })
  })
})

it('keeps the edits of an update that returns a copy', () => {
  const store = createStore([1])
  toSvelteStore(store).update((list) => (list.push(2), [...list]))
  expect(store.get()).toEqual([1, 2])
})

it("is a store to Svelte's own functions", () => {
  const store = createStore({ n: 1 }, { freeze: false })
  const [before, state] = [store.get(), toSvelteStore(store)]
  state.update(({ n }) => ({ n: n + 1 }))
  state.update((value) => ((value.n *= 10), value))
  expect([get(derived(state, ({ n }) => n)), before]).toEqual([20, { n: 1 }])
})

it('refuses to write to a view', () => {
  const size = toSvelteStore(view(createStore([1])).count())
  expect(() => size.set(2)).toThrow(/only to a store or a cursor/)
})

itRunsFirstExample(exampleStore, () => import('./generated/main'))
