// @vitest-environment jsdom
import { act, render } from '@testing-library/react'
import { startTransition, Suspense } from 'react'
import { createStore } from 'varve'
import { ConcurrentStore, useStore } from 'varve/concurrent'
import { expect, it, vi } from 'vitest'

const isOld = process.env.REACT_MAJOR === '18'

it(isOld ? 'warns, and makes every write urgent' : 'keeps a transition pending', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const store = createStore({ tab: 'home' })
  const never = new Promise(() => {})
  function Tab() {
    const tab = useStore(store.at('tab'))
    if (tab !== 'home') throw never
    return <i>{tab}</i>
  }
  const { container } = render(
    <ConcurrentStore store={store}>
      <Suspense fallback="fallback">
        <Tab />
      </Suspense>
    </ConcurrentStore>,
  )
  await act(async () => startTransition(() => store.at('tab').set('news')))
  expect(container.textContent.includes('fallback')).toBe(isOld)
  expect(warn.mock.calls).toEqual(isOld ? [[expect.stringContaining('needs React 19.2')]] : [])
})
