import { render } from '@testing-library/svelte'
import { hydrate, unmount } from 'svelte'
import { derived, get } from 'svelte/store'
import { createStore, view } from 'varve'
import { toSvelteStore } from 'varve/svelte'
import { expect, it } from 'vitest'
import { describeBinding } from '../suite/binding'
import { actAndWait, describeInClient } from '../suite/client'
import { itRunsFirstExample } from '../suite/manual'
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
