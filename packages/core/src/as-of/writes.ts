// Reports a store's writes by wrapping the methods of that one store's writer, for as long as
// somebody listens. The write path itself has no hook, so other stores and programs pay nothing.
import { HISTORY_LABELS } from '../history/labels'
import { writerOf } from '../store/inside'
import type { Store } from '../store/types'
import type { Label, Writer } from '../store/writer'
import { surprises } from './surprises'
import { isReplaying, Write, type Intent, type Rehearsal } from './write'

type Listener = (write: Write) => void

/** Undo, other tabs and servers work out a whole value from the latest one, to make a small change. */
const standsForChange = (label: Label) =>
  typeof label === 'object' &&
  (label?.origin === 'external' || HISTORY_LABELS.includes(label?.label))

/** Starts to report writes. Returns the function that puts the writer back as it was. */
function intercept(store: Store<unknown>, report: Listener): () => void {
  const writer = writerOf(store)!
  const { notifier } = writer
  const { update, set, begin } = writer
  let { state } = notifier
  /** The write that is under way, until it is reported. */
  let intent: Intent | undefined
  let failure: { error: unknown } | undefined
  let isTransaction = false

  const rehearse: Rehearsal = (base, { path, recipe }, value) => {
    if (writer.isInRecipe) throw new Error('It would join the recipe that is running.')
    const prototype = Object.getPrototypeOf(notifier) as typeof notifier
    const { commit } = prototype
    const present = state
    // Writes that the recipe makes to other stores have been made once, and go nowhere now.
    prototype.commit = function (next) {
      if (this === notifier) state = next
    }
    state = base
    try {
      if (recipe) update.call(writer, path, recipe, undefined)
      else set.call(writer, path, value, undefined)
      return state
    } finally {
      prototype.commit = commit
      state = present
    }
  }

  function finish(previous: unknown) {
    const write = new Write(store, intent!, previous, state, rehearse)
    intent = undefined
    try {
      report(write)
    } catch (error) {
      // The state has changed, so subscribers must hear of it first.
      failure ??= { error }
    }
  }

  function perform(next: Intent, write: () => void, value?: unknown) {
    if (writer.isInRecipe || isReplaying()) return write()
    intent = next
    try {
      write()
      if (intent) finish(state)
      if (failure) throw failure.error
    } catch (error) {
      if (intent) surprises?.warnOfFailure(store, next.path, (base) => rehearse(base, next, value))
      throw error
    } finally {
      intent = failure = undefined
    }
  }

  const wrappers: Pick<Writer, 'update' | 'set' | 'begin'> = {
    update: (path, recipe, label) =>
      perform({ path, recipe }, () => update.call(writer, path, recipe, label)),
    set(path, value, label) {
      const isChange = isTransaction || standsForChange(label)
      isTransaction = false
      perform({ path, isChange }, () => set.call(writer, path, value, label), value)
    },
    begin(path, label) {
      const transaction = begin.call(writer, path, label)
      function commit() {
        isTransaction = true
        try {
          transaction.commit()
        } finally {
          isTransaction = false
        }
      }
      return { ...transaction, commit }
    },
  }
  Object.assign(writer, wrappers)
  // This is the one moment at which the state is new and no listener has had its turn to write.
  Object.defineProperty(notifier, 'state', {
    get: () => state,
    set(next) {
      const previous = state
      state = next
      // A write that was under way before the wrappers were there.
      intent ??= { path: [], isChange: true }
      finish(previous)
    },
  })

  return () => {
    for (const name of Object.keys(wrappers)) Reflect.deleteProperty(writer, name)
    Object.defineProperty(notifier, 'state', { value: state, writable: true })
  }
}

const observed = /* @__PURE__ */ new WeakMap<object, { listeners: Set<Listener>; stop(): void }>()

/**
 * Calls the listener for each write, in the writer's call stack and before any other listener: in a
 * batch too, and even if the write changed nothing. Returns the function that stops that.
 */
export function observeWrites(store: Store<unknown>, listener: Listener): () => void {
  if (!observed.has(store)) {
    const listeners = new Set<Listener>()
    const stop = intercept(store, (write) => listeners.forEach((each) => each(write)))
    observed.set(store, { listeners, stop })
  }
  const { listeners, stop } = observed.get(store)!
  listeners.add(listener)
  return () => {
    if (!listeners.delete(listener) || listeners.size) return
    observed.delete(store)
    stop()
  }
}
