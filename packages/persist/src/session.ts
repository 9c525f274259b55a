// Decides when one key is read and written, and reports how that went.
import { VarveError, type Cursor } from '@varve/core'
import { inDevelopment, isInRecipe, logConflict, shielded } from '@varve/core/internal'
import { isServer, openChannel, unref, watchPage } from './browser'
import { falseAlarms, storageFailure } from './errors'
import { SavedHistory } from './saved-history'
import { LiveValue } from './live-value'
import { createLock } from './lock'
import { Queue } from './queue'
import { pull } from './replica/pull'
import { Replica } from './replica/replica'
import { followReset, planReset } from './replica/reset'
import { needsPreparing, save, sendNow } from './replica/save'
import type { Settings } from './settings'
import { run, soon, wait, type Task } from './task'
import type { PersistStatus } from './types'

/** How long an edit waits for others to join it, in milliseconds. */
const DELAY = 100
const MAX_DELAY = 10_000
/** A storage that rewrites everything waits a millisecond longer for this many characters. */
const CHARACTERS_PER_MILLISECOND = 5000
/** How often a storage that failed is tried again with no new edit. Each wait is twice the last. */
const RETRIES = 7
/** For how many tries, each after `DELAY`, a storage that has room may claim to be full. */
const QUIET_RETRIES = 30

export interface Session {
  readonly ready: Promise<void>
  flush(): Promise<void>
  reset(): Promise<void>
  /** Stops following the store, starts to save what is waiting, and calls `then`. */
  close(then?: () => void): void
  /** After `close`: resolves when its edits are durable, and rejects if they cannot be. */
  finish(): Promise<void>
}

export interface Display {
  status(status: PersistStatus): void
  progress(part: number): void
}

/** Starts on the key of `settings`. Nothing is read until `earlier` has resolved. */
export function openSession(
  cursor: Cursor<unknown>,
  settings: Settings,
  display: Display,
  earlier?: Promise<unknown>,
): Session {
  const { key, storage, onError = logError, onConflict = logConflict } = settings
  const name = `varve:${key}`
  let starting = true
  let closed = false
  let wasReset = false
  /** Whether the page may have no later turn, so that nothing can wait for a timer or a lock. */
  let isLastTurn = false
  let failure: VarveError | undefined
  let failures = 0
  let quietRetries = 0
  let delay = DELAY
  let timer: ReturnType<typeof setTimeout> | undefined
  /** A save and a pull that have yet to start, and so serve later callers too. */
  let nextSave: Promise<void> | undefined
  let nextPull: Promise<void> | undefined
  let nextRetry: Promise<void> | undefined
  /** The deletion of the latest reset that failed. Saves try it again first. */
  let failedReset: (() => Task) | undefined

  const live = new LiveValue(cursor, settings, onEdit, (conflicts) => {
    for (const conflict of conflicts) shielded(() => onConflict?.(conflict))
  })
  const history = settings.history && new SavedHistory(settings.history, cursor, settings)
  const replica = new Replica(settings, live, history, {
    onDamage: report,
    onProgress: (part) => starting && display.progress(part),
    onWrite(length) {
      failure = undefined
      failures = quietRetries = 0
      delay = DELAY + (storage.append ? 0 : length / CHARACTERS_PER_MILLISECOND)
      channel.post()
    },
  })
  const withLock = createLock(storage, name)
  const channel = openChannel(name, (resetTime) => {
    if (typeof resetTime !== 'number') pullSoon()
    else void performLater(() => followReset(replica, resetTime, () => pull(replica)), false)
  })
  const queue = new Queue(() => {
    const mayPass = failure?.code === 'storage-failed' && failures <= RETRIES
    if (closed ? mayPass && !replica.isSaved : failure ? mayPass : !replica.isSaved) saveSoon()
  })
  const takesBreaks = () => replica.isAsync && !isLastTurn

  /** A server has no storage, as its author knows. Its page must match a browser's that is loading. */
  const isServerWithout = (error: VarveError | undefined) =>
    error?.code === 'storage-unavailable' && isServer()
  let isAsked = false

  function logError(error: VarveError) {
    if (!isServerWithout(error)) console.error(error)
  }

  function report(error: VarveError) {
    // Not before `persist` returns, so that the handler can use what it returns.
    if (starting && !replica.isAsync) soon(() => shielded(() => onError(error)))
    else shielded(() => onError(error))
  }

  function showStatus() {
    if (replica.isSaved || failure) replica.outbox.dropNote()
    replica.unsavedSince = replica.isSaved ? undefined : (replica.unsavedSince ?? Date.now())
    if (starting || (isServerWithout(failure) && !isAsked)) return
    const saved = replica.isSaved ? 'saved' : 'saving'
    display.progress(1)
    display.status(failure || replica.faults.isDamaged ? 'error' : saved)
  }

  /** Runs a task under the lock. A log is safe without it, and other storages can still be read. */
  function* inTurn(task: () => Task<unknown>, writes: boolean): Task {
    if (!replica.isAsync || (isLastTurn && replica.keepsLog)) return void (yield* task())
    function* stalled(): Task {
      nextSave = undefined
      yield* pull(replica)
      if (!starting)
        throw new VarveError('storage-failed', `Another tab holds "${key}" and does not answer.`)
    }
    const work = (isAlone: boolean) => (isAlone || replica.keepsLog || !writes ? task() : stalled())
    yield* wait(withLock((isAlone) => run(work(isAlone) as Task, takesBreaks)))
  }

  /** Runs a task after those that are waiting. */
  function perform(task: () => Task<unknown>, writes = true): Promise<void> {
    const done = new Promise<void>((resolve, reject) => {
      function* job(): Task {
        try {
          // The first read shows whether the storage is asynchronous, before anything is written.
          if (starting && !replica.isAsync) yield* pull(replica)
          yield* inTurn(task, writes)
          // A read that works says nothing of a write that failed.
          if (replica.isSaved) [failure, failures] = [undefined, 0]
          resolve()
        } catch (thrown) {
          if (!starting && falseAlarms.has(thrown!) && quietRetries < QUIET_RETRIES) {
            return resolve(retryQuietly())
          }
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
      queue.add(() => run(job(), takesBreaks))
    })
    // `onError` has been told, so a caller may ignore the promise.
    done.catch(() => {})
    return done
  }

  /** Waits outside the queue, so that a page that closes meanwhile still has its try. */
  function retryQuietly(): Promise<void> {
    return (nextRetry ??= new Promise((resolve) => setTimeout(resolve, DELAY)).then(() => {
      nextRetry = undefined
      quietRetries++
      return perform(saveAll)
    }))
  }

  /** Like `perform`, but never inside the caller's recipe or listener, where state is in flux. */
  function performLater(task: () => Task<unknown>, writes?: boolean): Promise<void> {
    queue.add(() => Promise.resolve())
    return perform(task, writes)
  }

  function* saveAll(prepares = false): Task {
    clearTimeout(timer)
    timer = nextSave = undefined
    if (failedReset) yield* failedReset()
    yield* save(replica, prepares)
  }

  function pullSoon() {
    if (closed || settings.tabs === false) return
    nextPull ??= performLater(() => {
      nextPull = undefined
      return pull(replica)
    }, false)
  }

  function saveSoon() {
    // Only a log that has its checkpoint can be saved to by a closing page, so that comes first.
    const pause = failures || !replica.lacksCheckpoint ? delay * 2 ** Math.min(failures, 7) : 0
    function onTime() {
      timer = undefined
      if (!nextSave) void perform(saveAll)
    }
    timer ??= unref(setTimeout(onTime, Math.min(pause, MAX_DELAY)))
  }

  function saveNow() {
    if (replica.isSaved) return
    // Other tabs are told now, since this one may never hear that its change has arrived.
    // After a failure the user knows that nothing is saved, and notes might pile up unread.
    if (sendNow(replica, !failure)) channel.post()
    void perform(saveAll)
  }

  function onEdit() {
    if (replica.isSaved) return showStatus()
    if (!isServerWithout(failure)) saveSoon()
    else if (!settings.onError)
      inDevelopment((warn) => warn(`"${key}" is not saved, since a server has no storage.`))
    // The app's own listener for the page's end may run after ours.
    if (isLastTurn) soon(saveNow)
    showStatus()
  }

  const stopWatching = watchPage({
    onHide(isLeaving) {
      isLastTurn = true
      unref(setTimeout(() => (isLastTurn = false)))
      saveNow()
      // A message would put the page out of the back/forward cache.
      if (isLeaving) channel.close()
    },
    onShow() {
      channel.open()
      pullSoon()
    },
  })
  const stops = [stopWatching, storage.watch?.(key, pullSoon), settings.history?.subscribe(onEdit)]
  if (earlier) queue.add(() => earlier as Promise<void>)
  const ready = perform(saveAll).catch(() => {})
  // With a checkpoint in place from the start, even the first edit costs only what it changes.
  // It is written after `ready`, so that the app can render first.
  void ready.then(() => {
    if (failure || !needsPreparing(replica)) return
    unref(setTimeout(() => closed || wasReset || perform(() => saveAll(true))))
  })

  return {
    ready,
    flush() {
      isAsked = true
      return (nextSave ??= performLater(saveAll))
    },
    finish: () => (replica.isSaved ? Promise.resolve() : performLater(saveAll)),
    reset() {
      wasReset = true
      nextSave = undefined
      const time = Date.now()
      const { clearStore, clearStorage } = planReset(replica)
      function* remove(): Task {
        failedReset = remove
        yield* clearStorage(() => channel.post(time))
        failedReset = undefined
      }
      // A write would join the recipe, which may yet fail.
      const waits = isInRecipe(cursor)
      if (waits) soon(() => shielded(clearStore))
      const done = performLater(remove)
      if (!waits) shielded(clearStore)
      return done
    },
    close(then) {
      if (closed) return then?.()
      closed = true
      for (const stop of stops) stop?.()
      channel.close()
      live.detach(() => {
        history?.detach()
        clearTimeout(timer)
        timer = undefined
        saveNow()
        then?.()
      })
    },
  }
}
