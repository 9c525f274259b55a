import { createSignal } from 'solid-js'
import { actAndWait } from '../suite/client'
import * as components from './components'

/** The suite's driver, from the functions of either major version. */
export const createDriver = (render, hydrate) => ({
  act: actAndWait,
  render(name, props) {
    const Component = components[name]
    const [arg, setArg] = createSignal(props.arg)
    const { container, unmount } = render(() => <Component {...props} arg={arg()} />)
    return { container, unmount, update: ({ arg }) => setArg(arg) }
  },
  hydrate(container, props) {
    // What the server's hydration script leaves in the page.
    globalThis._$HY = { events: [], completed: new WeakSet(), r: {}, fe() {} }
    return hydrate(() => <components.Page {...props} />, container)
  },
})
