import { act, render } from '@testing-library/react'
import { hydrateRoot } from 'react-dom/client'
import { expect, it } from 'vitest'
import { actAndWait, describeInClient } from '../suite/client'
import * as components from './components'

const name = process.env.RENDERER

it(`runs on ${name}`, () => {
  expect('__k' in <p />).toBe(name === 'Preact')
})

describeInClient(name, {
  act: (run) => act(() => actAndWait(run)),
  render(component, props) {
    const Component = components[component]
    const { container, rerender, unmount } = render(<Component {...props} />)
    return { container, unmount, update: (next) => rerender(<Component {...next} />) }
  },
  hydrate(container, props) {
    const root = hydrateRoot(container, <components.Page {...props} />, {
      onRecoverableError: console.error,
    })
    return () => root.unmount()
  },
})
