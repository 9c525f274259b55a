import { Suspense } from 'react'
import { renderToString } from 'react-dom/server'
import { createStore } from 'varve'
import { createStoreContext, useStore } from 'varve/react'
import { expect, it } from 'vitest'
import { createGate, streamToString } from './stream'

it('renders what the store holds now', () => {
  const store = createStore({ user: 'nobody' })
  store.at('user').set('loaded')
  const User = () => useStore(store.at('user'))
  expect(renderToString(<User />)).toBe('loaded')
})

it('keeps two requests that are rendered at once apart', async () => {
  const context = createStoreContext()
  const User = () => <p>{context.useStore((s) => s.user)}</p>
  const requests = ['first', 'second'].map((user) => {
    const { Gate, open } = createGate()
    const html = streamToString(
      <context.Provider store={createStore({ user })}>
        <User />
        <Suspense fallback="…">
          <Gate>
            <User />
          </Gate>
        </Suspense>
      </context.Provider>,
    )
    return { html, open }
  })
  for (const { open } of requests.toReversed()) {
    await new Promise((resolve) => setTimeout(resolve))
    open()
  }
  const pages = await Promise.all(requests.map(({ html }) => html))
  expect(pages.map((page) => page.match(/(?<=<p>)\w+/g))).toEqual([
    ['first', 'first'],
    ['second', 'second'],
  ])
})
