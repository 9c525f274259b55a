import { createStore, serialize, VarveError, type Cursor } from '@varve/core'
import { logConflict } from '@varve/core/internal'
import { openChannel, unref, watchPage, withLock } from './browser'
import { shielded, storageFailure, unavailable } from './errors'
import { LiveValue } from './live-value'
import { mergingFor } from './merging'
import { Queue } from './queue'
import { Replica } from './replica'
import type { PersistStorage } from './storage/types'
import { versionOf } from './stored/upgrade'
import { run, wait, type Task } from './task'
import type { Persistence, PersistOptions, PersistStatus } from './types'

/** How long an edit waits for others to join it, in milliseconds. */
const DELAY = 100
const MAX_DELAY = 10_000
/** A storage that rewrites everything waits a millisecond longer for this many characters. */
const CHARACTERS_PER_MILLISECOND = 5000

function refuse(): never {
  throw unavailable('The storage')
}

const NO_STORAGE: PersistStorage = { read: refuse, write: refuse, remove: refuse }

function checkArguments(source: Cursor<unknown>, options: PersistOptions) {
  const { key, storage = NO_STORAGE, validate } = options ?? {}
  const fault =
    typeof source?.onCommit !== 'function'
      ? 'the first argument must be a store or a cursor.'
      : typeof key !== 'string' || !key
        ? 'key must be a string that is not empty.'
        : [storage?.read, storage?.write, storage?.remove].some((f) => typeof f !== 'function')
          ? 'storage needs read, write and remove. For localStorage, pass webStorage(localStorage).'
          : validate && typeof validate !== 'function' && !validate['~standard']
            ? 'validate must be a Standard Schema or a function.'
            : undefined
  if (fault) throw new VarveError('invalid-argument', `persist: ${fault}`)
  versionOf(options)
  // Checks `types`, `orders` and `maxLength` now, and not at the first save.
  serialize(null, options)
}

/**
 * Loads a store, or one part of it, from a storage, then saves its changes and keeps it in step
 * with other tabs. The value that it has at this call counts as the defaults.
 */
export function persist<T>(source: Cursor<T>, options: PersistOptions): Persistence {
  const cursor = source as unknown as Cursor<unknown>
  checkArguments(cursor, options)
  const { key, storage = NO_STORAGE, onError = console.error, onConflict = logConflict } = options
  const name = `varve:${key}`
  const status = createStore<PersistStatus>('loading')
  let starting = true
  let disposed = false
  let wasReset = false
  let failure: VarveError | undefined
  let failures = 0
  let delay = DELAY
  let timer: ReturnType<typeof setTimeout> | undefined
  /** A save and a pull that have yet to start, and so serve later callers too. */
  let nextSave: Promise<void> | undefined
  let nextPull: Promise<void> | undefined

  const live = new LiveValue(
    cursor,
    mergingFor(cursor.root.rowId, options),
    onEdit,
    (conflicts) => {
      for (const conflict of conflicts) shielded(() => onConflict?.(conflict))
    },
  )
  const replica = new Replica(storage, live, options, {
    onDamage: report,
    onWrite(length) {
      failure = undefined
      failures = 0
      delay = DELAY + (storage.append ? 0 : length / CHARACTERS_PER_MILLISECOND)
      channel.post()
    },
  })
  const channel = openChannel(name, pull)
  const queue = new Queue(() => {
    if (disposed) channel.close()
    else if (!failure && !replica.isSaved) saveSoon()
  })

  function report(error: VarveError) {
    // Not before `persist` returns, so that the handler can use what it returns.
    if (starting && !replica.isAsync) queueMicrotask(() => shielded(() => onError(error)))
    else shielded(() => onError(error))
  }

  function showStatus() {
    if (starting) return
    const saved = replica.isSaved ? 'saved' : 'saving'
    shielded(() => status.set(failure || replica.damaged ? 'error' : saved))
  }

  /** Runs a task in its turn, under the lock if other tabs could come between its steps. */
  function perform(task: () => Task): Promise<void> {
    const done = new Promise<void>((resolve, reject) => {
      function* job(): Task {
        try {
          // The first read shows whether the storage is asynchronous, before anything is written.
          if (starting && !replica.isAsync) yield* replica.pull()
          yield* replica.isAsync ? wait(withLock(storage, name, () => run(task()))) : task()
          // A read that works says nothing of a write that failed.
          if (replica.isSaved) [failure, failures] = [undefined, 0]
          resolve()
        } catch (thrown) {
          const error = storageFailure(key, thrown)
          const isNew = error.message !== failure?.message
          failure = error
          failures++
          if (isNew) report(error)
          reject(error)
        }
        starting = false
        showStatus()
      }
      queue.add(() => run(job()))
    })
    // `onError` has been told, so a caller may ignore the promise.
    done.catch(() => {})
    return done
  }

  /** Like `perform`, but never inside the caller's recipe or listener, where state is in flux. */
  function performLater(task: () => Task): Promise<void> {
    queue.add(() => Promise.resolve())
    return perform(task)
  }

  function* save(begin = false): Task {
    clearTimeout(timer)
    timer = nextSave = undefined
    yield* replica.save(begin)
  }

  const flush = () => (nextSave ??= performLater(save))

  function pull() {
    if (disposed) return
    nextPull ??= performLater(() => {
      nextPull = undefined
      return replica.pull()
    })
  }

  function saveSoon() {
    // Only a log that has its checkpoint can be saved to by a closing page, so that comes first.
    const pause = failures || !replica.lacksCheckpoint ? delay * 2 ** Math.min(failures, 7) : 0
    timer ??= unref(setTimeout(() => void (nextSave ?? perform(save)), Math.min(pause, MAX_DELAY)))
  }

  function onEdit() {
    if (!replica.isSaved) saveSoon()
    showStatus()
  }

  function saveNow() {
    if (replica.isSaved) return
    replica.sendNow()
    void perform(save)
  }

  const stops = [watchPage(saveNow, pull), storage.watch?.(key, pull)]
  const ready = perform(save).catch(() => {})
  // With a checkpoint in place from the start, even the first edit costs only what it changes.
  // It is written after `ready`, so that the app can render first.
  void ready.then(() => {
    if (failure || !replica.lacksCheckpoint) return
    unref(setTimeout(() => disposed || wasReset || perform(() => save(true))))
  })

  return {
    ready,
    status: { get: status.get, subscribe: status.subscribe, getInitial: status.getInitial },
    flush,
    reset() {
      wasReset = true
      nextSave = undefined
      return performLater(replica.planReset())
    },
    dispose() {
      if (disposed) return
      disposed = true
      for (const stop of stops) stop?.()
      live.detach(() => {
        clearTimeout(timer)
        saveNow()
        if (!queue.busy) channel.close()
      })
    },
  }
}
