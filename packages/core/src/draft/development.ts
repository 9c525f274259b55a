import { inDevelopment, refuse } from '@varve/collections/protocol'
import { watchDeeply } from './deep-watch'
import { createDisplayTargets, labelCollectionDraft } from './display'

/** Svelte's state has no mark, but unlike plain data it refuses even the prototype that it has. */
function checkForeignProxy(value: object, freezing: boolean) {
  try {
    Reflect.setPrototypeOf(value, Reflect.getPrototypeOf(value))
  } catch {
    const message =
      "This object is another library's proxy, which its owner goes on changing. Store a plain copy: $state.snapshot(value) in Svelte, current(value) in Immer."
    if (freezing) refuse(message)
    inDevelopment((warn) => warn(message))
  }
}

function warnOfGetters(record: object) {
  const { __lookupGetter__: getterOf } = {} as { __lookupGetter__(key: string): unknown }
  for (const key of Object.keys(record)) {
    if (!getterOf.call(record, key)) continue
    inDevelopment((warn) =>
      warn(
        `The getter "${key}" becomes a fixed value at the first write to its object. Use a selector or derive(), or put the getter on a class marked immerable.`,
      ),
    )
  }
}

const createAids = () => ({
  /** Looks at a record or an array on its way into a state. */
  checkNewData(value: object, freezing: boolean) {
    checkForeignProxy(value, freezing)
    if (!Array.isArray(value)) warnOfGetters(value)
  },
  /** The instances that are in some state, and so must be watched wherever a recipe puts them. */
  published: new WeakSet<object>(),
  watchDeeply,
  displayTarget: createDisplayTargets(),
  labelCollectionDraft,
})

/** What drafts do only outside production. The protocol's development.ts explains the `try`. */
export const development = /* @__PURE__ */ (() => {
  try {
    if (process.env.NODE_ENV !== 'production') return createAids()
  } catch {
    return createAids()
  }
})()
