import { refuse, warnOfUnknownOptions } from '@varve/collections/protocol'
import type { Recipe } from '../draft/produce'
import { HISTORY_LABELS } from '../history/labels'
import { RETRACTIONS, type RetractableInfo, type Retraction } from '../history/retract'
import { identityOf } from '../merge/identity'
import { logConflict, publicConflict, type MergeConflict } from '../merge/merger'
import { checkFresh, type Fresh } from '../merge/reconcile'
import { Reconciler } from '../merge/reconciler'
import { checkCursor, isInRecipe } from '../store/inside'
import { onRestart, type Restart } from '../store/restart'
import { createStore } from '../store/store'
import type { Commit, Cursor, Readable, WriteInfo } from '../store/types'
import { Rebaser, type Change } from './rebase'

/** The settings of `createOptimistic`. */
export interface OptimisticOptions {
  /** Is given an edit whose row the server removed or refused. The default logs a warning. */
  readonly onConflict?: (conflict: MergeConflict) => void
}

/** Edits that show before a server has accepted them. Methods work when taken off the object. */
export interface Optimistic<T> {
  /**
   * Applies `recipe` at once, calls `send`, and settles as `send`'s promise does. If that rejects,
   * the edit has by then left the state and every history. The recipe may be run again.
   */
  mutate<Sent, R = void>(
    recipe: Recipe<NonNullable<T>, R>,
    send: () => Sent | PromiseLike<Sent>,
    label?: string | WriteInfo,
  ): Promise<Sent>
  /** Shows the server's data, with the pending edits on top. Unchanged rows keep their identity. */
  receive(fresh: Fresh<T>): void
  /** How many edits wait for their `send`. */
  readonly pending: Readable<number>
  /** Takes no more calls. Edits that are pending still settle, and are taken back if they fail. */
  dispose(): void
}

/** A change that lies on top of the oldest pending edit, or is that edit. */
interface Layer extends Change {
  /** The value with this layer and all below it. */
  result: unknown
  isPending?: boolean
  isUndone?: boolean
  isExternal?: boolean
  isReported?: boolean
}

/**
 * Keeps a cursor's value at the server's data plus the edits that the server has yet to answer.
 *
 * @example
 * const server = createOptimistic(store.at('todos'))
 * await server.mutate((todos) => void todos.push(todo), () => api.add(todo))
 */
export function createOptimistic<T>(source: Cursor<T>, options?: OptimisticOptions): Optimistic<T> {
  checkCursor('createOptimistic', source)
  warnOfUnknownOptions('createOptimistic', options, ['onConflict'])
  const cursor = source as unknown as Cursor<unknown>
  const { root } = cursor
  const { onConflict = logConflict } = options ?? {}
  const identity = identityOf({ rowId: root.rowId })
  const rebaser = new Rebaser(cursor, identity)
  const pending = createStore(0)
  /** The value under all layers. */
  let base: unknown
  let layers: Layer[] = []
  /** The edit that is being written, until its result is known. */
  let writing: Layer | undefined
  let stopFollowing: (() => void) | undefined
  let disposed = false
  let isRestarting = false

  function checkCall(method: string) {
    if (disposed) refuse(`${method} was called after dispose.`)
    if (isInRecipe(cursor)) refuse(`${method} cannot run inside a recipe, which may yet fail.`)
  }

  function finishWriting(result: unknown) {
    if (writing) layers.push(Object.assign(writing, { after: result, result }))
    writing = undefined
  }

  /** Makes a layer of whatever else has been written since the last one. */
  function catchUp(now = cursor.get()) {
    finishWriting(now)
    const top = layers.at(-1)
    if (!top) base = now
    else if (!Object.is(top.result, now))
      layers.push({ before: top.result, after: now, result: now })
  }

  /** Lays the layers on the base again. Gives the conflicts that are new. */
  function restack() {
    const conflicts: MergeConflict[] = []
    let value = base
    for (const layer of layers) {
      const applied = layer.isUndone ? { value, conflicts: [] } : rebaser.apply(layer, value)
      value = layer.result = applied.value
      if (layer.isReported) continue
      // What another tab wrote over a refused edit may have been worked out from it.
      const lost = applied.conflicts.filter(({ overruled }) => overruled || layer.isExternal)
      layer.isReported = lost.length > 0
      for (const conflict of lost) conflicts.push(publicConflict(conflict))
    }
    const top = layers.at(-1)
    if (top) top.result = new Reconciler(identity, false).value(cursor.get(), value)
    return conflicts
  }

  /** Restacks, and writes the result. `then` runs before anyone is woken. */
  function show(label: string, then?: Retraction) {
    const conflicts = restack()
    const value = layers.length ? layers.at(-1)!.result : base
    root.batch(() => {
      const from = root.get()
      cursor.set(value, { label, origin: 'external' })
      then?.(from, root.get())
      for (const conflict of conflicts) onConflict(conflict)
    })
  }

  /** An undo of a pending edit switches its layer off, so that a refetch does not bring it back. */
  function followUndo(previous: unknown, state: unknown) {
    const leadsThere = (layer: Layer) => {
      const change = layer.isUndone ? layer : { before: layer.after, after: layer.before }
      return identity.equal(rebaser.apply(change, previous).value, state)
    }
    // Of several edits that would explain it, undo takes the newest and redo the oldest.
    const fitting = layers.filter((layer) => layer.isPending && leadsThere(layer))
    const edit = fitting.filter(({ isUndone }) => !isUndone).pop() ?? fitting[0]
    if (!edit || identity.equal(previous, state)) return
    catchUp(previous)
    edit.isUndone = !edit.isUndone
    restack().forEach((conflict) => onConflict(conflict))
  }

  /** Another tab's refetch knows nothing of our pending edits. Those that it wipes go back on top. */
  function followExternal(previous: unknown, state: unknown) {
    catchUp(previous)
    const wiped = layers.filter(
      (layer) => layer.isPending && rebaser.lacks(state, layer) && !rebaser.lacks(previous, layer),
    )
    layers.push({ before: previous, after: state, result: state, isExternal: true })
    if (!wiped.length) return
    layers = [...layers.filter((layer) => !wiped.includes(layer)), ...wiped]
    show('Keep a pending edit')
  }

  function follow({ label, origin, previous, state }: Commit<unknown>) {
    const top = layers.at(-1)
    if (!top || Object.is(state, top.result) || !Object.is(state, cursor.get())) return
    if (isRestarting) catchUp()
    else if (origin === 'external') followExternal(previous, state)
    else if (HISTORY_LABELS.includes(label)) followUndo(previous, state)
  }

  /** Keeps of each layer only what it did to the parts that stay. A recipe might do more again. */
  function followRestart({ strip }: Restart) {
    catchUp()
    const stripped = (value: unknown) => strip(value, cursor.path)
    base = stripped(base)
    for (const layer of layers) {
      for (const side of ['before', 'after', 'result'] as const) layer[side] = stripped(layer[side])
      layer.recipe = undefined
    }
    layers = layers.filter(({ before, after }) => !identity.equal(before, after))
    isRestarting = true
    return () => {
      isRestarting = false
      dropSettled()
    }
  }

  function takeBack(edit: Layer, retractions: Set<Retraction>) {
    catchUp()
    const index = layers.indexOf(edit)
    if (index < 0) return
    layers.splice(index, 1)
    rebaser.forget(edit, layers.slice(index))
    show('Take back a refused edit', (from, to) => {
      for (const retraction of retractions) retraction(from, to)
    })
  }

  function settle(edit: Layer) {
    edit.isPending = false
    dropSettled()
  }

  function dropSettled() {
    while (layers[0] && !layers[0].isPending) base = layers.shift()!.result
    if (!layers.length) stopFollowing?.()
    countPending()
  }

  const countPending = () => pending.set(layers.filter(({ isPending }) => isPending).length)

  /** Runs a write. A listener's error is logged: the write stands, and has to be followed up. */
  function despiteListeners(write: () => void, hasWritten = () => true) {
    try {
      write()
    } catch (error) {
      if (!hasWritten()) throw error
      console.error(error)
    }
  }

  return {
    mutate(recipe, send, label) {
      checkCall('mutate')
      if (typeof recipe !== 'function' || typeof send !== 'function') {
        refuse('mutate takes a recipe and a function that sends the edit: () => fetch(…).')
      }
      catchUp()
      const before = cursor.get()
      const edit: Layer = { before, after: before, result: before, recipe, isPending: true }
      const retractions = new Set<Retraction>()
      const info: RetractableInfo = {
        ...(typeof label === 'string' ? { label } : label),
        [RETRACTIONS]: retractions,
      }
      // A subscriber may answer the edit with a write of its own, which is no part of it.
      const stop = cursor.onCommit((commit) => RETRACTIONS in commit && finishWriting(commit.state))
      // It may also restart the store, before the edit is followed.
      const stopEarly = onRestart(cursor, followRestart)
      writing = edit
      try {
        despiteListeners(
          () => cursor.update(recipe as never, info),
          () => writing !== edit,
        )
        finishWriting(cursor.get())
      } finally {
        writing = undefined
        stop()
        stopEarly()
      }
      stopFollowing?.()
      const stops = [cursor.onCommit(follow), onRestart(cursor, followRestart)]
      stopFollowing = () => stops.forEach((stop) => stop())
      despiteListeners(countPending)
      return new Promise<Awaited<ReturnType<typeof send>>>((resolve) => resolve(send() as never))
        .catch((error: unknown) => {
          despiteListeners(() => takeBack(edit, retractions))
          throw error
        })
        .finally(() => despiteListeners(() => settle(edit))) as never
    },
    receive(fresh) {
      checkCall('receive')
      checkFresh('receive', cursor.get(), fresh)
      catchUp()
      const received = new Reconciler(identity, true).value(base ?? cursor.get(), fresh)
      const waiting = layers.filter(({ isPending }) => isPending)
      // The server has what it accepted, and so that now lies beneath the edits that still wait.
      const edits = layers.filter(({ recipe, isUndone }) => recipe && !isUndone)
      const inForce = edits.filter(({ isPending }) => isPending)
      if (inForce.length < edits.length) rebaser.lift(base, edits, inForce)
      base = received
      layers = waiting
      show('Receive')
    },
    pending: { get: pending.get, subscribe: pending.subscribe, getInitial: pending.getInitial },
    dispose: () => void (disposed = true),
  }
}
