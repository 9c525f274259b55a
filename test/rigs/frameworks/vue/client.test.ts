import { render } from '@testing-library/vue'
import { createStore } from 'varve'
import { useBinding, useStore } from 'varve/vue'
import { expect, it } from 'vitest'
import { createSSRApp, effectScope, h, isReadonly, nextTick, shallowRef } from 'vue'
import { countSubscriptions } from '../../../count-subscriptions'
import { describeBinding } from '../suite/binding'
import { actAndWait, describeInClient } from '../suite/client'
import { itRunsFirstExample } from '../suite/manual'
import { store as exampleStore } from './generated/store'

const components = import.meta.glob('./*.vue', { eager: true, import: 'default' })
const named = (name) => components[`./${name}.vue`]

describeInClient('Vue', {
  act: actAndWait,
  render(name, props) {
    const { container, rerender, unmount } = render(named(name), { props })
    return { container, update: rerender, unmount }
  },
  hydrate(container, props) {
    const app = createSSRApp(named('Page'), props)
    app.mount(container)
    return () => app.unmount()
  },
})

describeBinding('v-model', (props) => render(named('Form'), { props }))

it('works in an effect scope, on a ref of a source, and misses no write as that changes', async () => {
  const subscriptions = countSubscriptions()
  const store = createStore(['a', 'b'])
  const source = shallowRef(store.at(0))
  const scope = effectScope()
  const text = scope.run(() => useStore(source))
  source.value = store.at(1)
  expect([text.value, isReadonly(text)]).toEqual(['b', true])
  store.at(1).set('c')
  await nextTick()
  expect(text.value).toBe('c')
  scope.stop()
  expect(subscriptions.live).toBe(0)
})

it('reads back what a binding wrote, inside a batch too', () => {
  const store = createStore(0)
  const count = useBinding(store)
  store.batch(() => [count.value++, count.value++])
  expect(store.get()).toBe(2)
})

it('says so when it is given a value in place of its source', () => {
  expect(() => useStore(createStore({ n: 1 }).get())).toThrow(/useStore needs a store, a cursor/)
})

it('lets setup edit the present state of a page that it hydrates', async () => {
  const store = createStore(['a'])
  store.set(['a', 'saved'])
  const shown = []
  const container = Object.assign(document.createElement('div'), { innerHTML: '<p>a</p>' })
  createSSRApp({
    setup() {
      const list = useBinding(store)
      list.value = [...list.value, 'new']
      return () => (shown.push(list.value.join()), h('p', list.value.join()))
    },
  }).mount(container)
  await nextTick()
  expect(shown).toEqual(['a', 'a,saved,new'])
})

it('shows no write that was taken back before the next read', () => {
  const store = createStore({ n: 0 })
  const [form, before] = [useBinding(store), store.get()]
  form.value.n = 1
  store.set(before)
  expect(form.value.n).toBe(0)
})

itRunsFirstExample(exampleStore, () => import('./generated/main'))
