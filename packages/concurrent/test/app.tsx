import { memo, startTransition, use, useState } from 'react'
import { ConcurrentStore, useStore } from 'varve/concurrent'
import { onTestFinished } from 'vitest'
import { createRoot, finishWork, flushSync } from './scheduler'

/** Shows a source, and adds its name to `renders` each time it renders. */
export const Show = memo(({ of, select, name, renders }) => {
  renders?.push(name)
  return <i>{String(useStore(of, select))}</i>
})

/** Mounts children under a provider, with a way to keep a transition pending. */
export function mount(store, children) {
  let suspend, resume
  function Gate() {
    const [promise, set] = useState()
    suspend = () => set(new Promise((resolve) => (resume = resolve)))
    if (promise) use(promise)
  }
  const container = document.createElement('div')
  const root = createRoot(container)
  const render = (store, children) =>
    flushSync(() =>
      root.render(
        <ConcurrentStore store={store}>
          <Gate />
          {children}
        </ConcurrentStore>,
      ),
    )
  render(store, children)
  onTestFinished(() => root.unmount())
  return {
    render,
    unmount: () => root.unmount(),
    screen: () => [...container.children].map((node) => node.textContent).join(' '),
    async begin(write) {
      startTransition(() => (write(), suspend()))
      await finishWork()
    },
    async end() {
      resume()
      await finishWork()
    },
  }
}
