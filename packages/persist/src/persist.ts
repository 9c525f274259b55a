import { createStore, type Cursor, type Readable } from '@varve/core'
import { claim, inDevelopment, isInRecipe, refuse, shielded } from '@varve/core/internal'
import { restart } from './restart'
import { openSession, type Session } from './session'
import { checkKey, settingsFor } from './settings'
import type { Persistence, PersistOptions, PersistStatus } from './types'

const readOnly = <T>({ get, subscribe, getInitial }: Readable<T>) => ({
  get,
  subscribe,
  getInitial,
})

/**
 * Loads a store, or one part of it, from a storage, then saves its changes and keeps it in step
 * with other tabs. The value that it has at this call counts as the defaults.
 *
 * @example
 * const saved = persist(store.at('todos'), { key: 'todos', storage: indexedDbStorage() })
 * await saved.ready
 */
export function persist<T>(source: Cursor<T>, options: PersistOptions<T>): Persistence {
  const cursor = source as unknown as Cursor<unknown>
  const settings = settingsFor(cursor, options as PersistOptions)
  const release = claim(cursor, 'persist', settings.selection.reaches)
  const status = createStore<PersistStatus>('loading')
  const progress = createStore(0)
  /** By key, the last saves of sessions that have been left. */
  const leaving = new Map<string, Promise<unknown>>()
  let { key } = settings
  /** The saved part as it was at `dispose`. */
  let disposed: [unknown] | undefined
  let opened = 0
  let session = open()
  /** The switch that is under way. */
  let switching: Promise<void> | undefined

  function open(): Session {
    const number = ++opened
    const display = {
      status: (value: PersistStatus) => number === opened && shielded(() => status.set(value)),
      progress: (part: number) => number === opened && shielded(() => progress.set(part)),
    }
    display.status('loading')
    display.progress(0)
    return openSession(cursor, { ...settings, key }, display, leaving.get(key))
  }

  /** Runs once the old session has let go of the store, so that no edit goes to the wrong key. */
  function enter(): Promise<void> {
    shielded(() => restart(cursor, settings, settings.defaults, 'Switch saved state'))
    shielded(() => settings.history?.clear())
    session = open()
    if (disposed) session.close()
    return session.ready
  }

  async function switchKey(next: string) {
    checkKey(next)
    if (disposed) refuse('switchKey cannot run after dispose().')
    if (isInRecipe(cursor)) refuse('switchKey cannot run inside a recipe, which may yet fail.')
    // Inside a commit listener, an earlier call may still wait for the store to catch up.
    while (switching) await switching
    if (next === key) return session.ready
    const [old, oldKey] = [session, key]
    key = next
    let done: Promise<unknown> | undefined
    const entered = new Promise<void>((resolve) =>
      old.close(() => {
        const saved = old.finish()
        const settled: Promise<unknown> = saved
          .catch(() => {})
          .then(() => leaving.get(oldKey) === settled && leaving.delete(oldKey))
        leaving.set(oldKey, settled)
        done = Promise.all([enter(), settled]).then(() => saved)
        switching = undefined
        resolve()
      }),
    )
    if (!done) await (switching = entered)
    await done
  }

  return {
    get ready() {
      return session.ready
    },
    status: readOnly(status),
    progress: readOnly(progress),
    flush() {
      inDevelopment((warn) => {
        if (
          disposed &&
          !Object.is(settings.selection.take(cursor.get(), disposed[0]), disposed[0])
        ) {
          warn(`flush() does not save the edits that were made to "${key}" after dispose().`)
        }
      })
      return session.flush()
    },
    reset() {
      if (disposed)
        inDevelopment((warn) =>
          warn(`After dispose(), reset() deletes "${key}" and leaves the store as it is.`),
        )
      return session.reset()
    },
    switchKey,
    dispose() {
      disposed ??= [settings.selection.take(cursor.get())]
      release()
      session.close()
    },
  }
}
