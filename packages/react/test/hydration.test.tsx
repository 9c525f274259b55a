// @vitest-environment jsdom
import { act } from '@testing-library/react'
import { Suspense } from 'react'
import { hydrateRoot } from 'react-dom/client'
import { renderToString } from 'react-dom/server'
import {
  createHistory,
  createStore,
  derive,
  deserialize,
  ImmutableVector,
  serialize,
  view,
} from 'varve'
import { persist, webStorage } from 'varve/persist'
import { useStore } from 'varve/react'
import { afterEach, expect, it, vi } from 'vitest'
import { createGate, streamToString } from './stream'

globalThis.IS_REACT_ACT_ENVIRONMENT = true
afterEach(() => vi.restoreAllMocks())

/** Hydrates the server's HTML, and gives the container and whatever React complained of. */
async function hydrate(html, element) {
  const complaints = []
  vi.spyOn(console, 'error').mockImplementation((...args) => complaints.push(args))
  const container = document.createElement('div')
  document.body.replaceChildren(container)
  container.innerHTML = html
  // A streamed page moves its late parts into place with inline scripts.
  const scripts = [...container.querySelectorAll('script:not([type])')]
  for (const script of scripts) {
    window.eval(script.textContent)
    script.remove()
  }
  if (scripts.length)
    await vi.waitFor(() => expect(container.querySelector('template')).toBeNull(), 10_000)
  await act(async () => {
    hydrateRoot(container, element, { onRecoverableError: (error) => complaints.push(error) })
  })
  return { container, complaints }
}

const Theme = ({ store }) => <p>{useStore(store, (s) => s.theme)}</p>

it('hydrates light with no warning, then shows the dark that storage has', async () => {
  const options = { key: 'settings', storage: webStorage(localStorage) }
  const lastVisit = createStore({ theme: 'light' })
  const saving = persist(lastVisit, options)
  lastVisit.at('theme').set('dark')
  await saving.flush()
  saving.dispose()

  const html = renderToString(<Theme store={createStore({ theme: 'light' })} />)
  const store = createStore({ theme: 'light' })
  const loaded = persist(store, options)
  const { container, complaints } = await hydrate(html, <Theme store={store} />)
  loaded.dispose()
  expect([html, container.textContent, complaints]).toEqual(['<p>light</p>', 'dark', []])
})

it('hydrates cursors, views, derivations and a history whose store changed first', async () => {
  function createPage() {
    const store = createStore({ rows: ImmutableVector.of(1, 2) })
    const history = createHistory(store)
    const total = view(store.at('rows'))
      .filter((n) => n > 1)
      .sum((n) => n)
    const double = derive([total], (n) => n * 2)
    const Page = () =>
      [
        useStore(store.at('rows', 0)),
        useStore(total),
        useStore(double),
        useStore(history).canUndo,
      ].join()
    return { store, element: <Page /> }
  }
  const html = renderToString(createPage().element)
  const { store, element } = createPage()
  store.update((d) => d.rows.unshift(5))
  const { container, complaints } = await hydrate(html, element)
  expect([html, container.textContent, complaints]).toEqual(['1,2,4,false', '5,7,14,true', []])
})

it('hydrates a streamed boundary after the store has changed', async () => {
  const Page = ({ store, Gate }) => (
    <main>
      <Theme store={store} />
      <Suspense fallback="…">
        <Gate>
          <Theme store={store} />
        </Gate>
      </Suspense>
    </main>
  )
  const server = createGate()
  const html = streamToString(<Page store={createStore({ theme: 'light' })} Gate={server.Gate} />)
  setTimeout(server.open, 20)

  const [client, store] = [createGate(), createStore({ theme: 'light' })]
  const { container, complaints } = await hydrate(
    await html,
    <Page store={store} Gate={client.Gate} />,
  )
  act(() => store.at('theme').set('dark'))
  expect(container.textContent).toBe('darklight')
  await act(async () => client.open())
  expect([container.textContent, complaints]).toEqual(['darkdark', []])
})

it('carries a state through a script tag, whatever its text says', () => {
  const state = { rows: ImmutableVector.of('</script><img src=x>', '<!--<script>', '\u2028&amp;') }
  const script = (
    <script type="application/json" dangerouslySetInnerHTML={{ __html: serialize(state) }} />
  )
  document.body.innerHTML = renderToString(script)
  expect(document.body.childNodes).toHaveLength(1)
  expect(deserialize(document.body.firstChild.textContent)).toEqual(state)
})
