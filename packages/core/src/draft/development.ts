import {
  builtInOf,
  bytesOf,
  inDevelopment,
  isObject,
  isOpaque,
  refuse,
} from '@varve/collections/protocol'
import { watchDeeply } from './deep-watch'
import { createDisplayTargets, labelCollectionDraft } from './display'
import type { Scope } from './scope'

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

/** A hash of binary data, or the text of a URL or search parameters. */
function fingerprintOf(value: object): number | string | undefined {
  const bytes = bytesOf(value)
  if (!bytes) return builtInOf(value)?.startsWith('URL') ? String(value) : undefined
  let hash = bytes.length
  for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ bytes[at]!, 16777619)
  return hash
}

/** What cannot be frozen is checked instead, each time that it is put into a state or drafted. */
function createChangeCheck() {
  const fingerprints = new WeakMap<object, number | string>()
  return (value: unknown) => {
    const now = isObject(value) && !isOpaque(value) ? fingerprintOf(value) : undefined
    if (now === undefined) return
    const before = fingerprints.get(value as object) ?? now
    fingerprints.set(value as object, now)
    if (before === now) return
    inDevelopment((warn) =>
      warn(
        'Binary data or a URL was changed after it went into a state. Old states changed with it, and nobody was told. Store a copy, or write through the draft.',
      ),
    )
  }
}

function checkKept({ returned }: Scope) {
  if (!returned || returned.result) return
  inDevelopment((warn) =>
    warn(
      'A recipe returned a new collection that it had not put in the state, so that was not kept. Assign it, as in d.rows = d.rows.filter(test).sort(compare).',
    ),
  )
}

const createAids = () => ({
  /** Looks at a record or an array on its way into a state. */
  checkNewData(value: object, freezing: boolean) {
    checkForeignProxy(value, freezing)
    if (!Array.isArray(value)) warnOfGetters(value)
  },
  /** The instances that are in some state, and so must be watched wherever a recipe puts them. */
  published: new WeakSet<object>(),
  checkUnchanged: createChangeCheck(),
  checkKept,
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
