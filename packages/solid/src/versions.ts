// What differs between Solid 1 and 2. It uses only names that both export, since a bundler refuses
// an import that is missing, and keeps all of Solid for a namespace that is searched at run time.
import { createContext, createEffect, createUniqueId, onCleanup, untrack } from 'solid-js'

/** Solid 1 runs computations at each write, and Solid 2 later, together. Its context is a component. */
export const runsAtOnce = /* @__PURE__ */ (() => typeof createContext() !== 'function')()

/** Runs `start` for each value of `input`, in a browser alone. `start` gives its own cleanup. */
export function watch<T>(input: () => T, start: (value: T) => () => void) {
  if (!runsAtOnce) return (createEffect as (...args: unknown[]) => void)(input, start)
  createEffect(() => {
    const value = input()
    onCleanup(untrack(() => start(value)))
  })
}

/** Whether Solid is adopting the server's HTML. Both sides must ask, as this takes up an id. */
export function isHydrating(): boolean {
  try {
    // The ids that the client makes up by itself start with `cl-`.
    return !createUniqueId().startsWith('cl-') && typeof document !== 'undefined'
  } catch {
    // The server has no ids outside a render.
    return false
  }
}
