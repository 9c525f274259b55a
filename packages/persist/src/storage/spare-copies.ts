// When a page leaves, the browser drops its transactions that still wait behind another. So the page
// also puts those records in localStorage, which takes them at once, and the next reader adds them.
import { watchPage, watchWebStorage } from '../browser'
import type { StorageRecord } from './types'

/** A record that a page which has left may not have added. */
export interface SpareCopy extends StorageRecord {
  discard(): void
}

/** The texts on their way to a database, by the names that their copies would have. */
const underway = new Map<string, string>()
let count = 0
/** `undefined` until the page is watched. */
let isLeaving: boolean | undefined

/** The copies are a second chance, so a localStorage that is missing or full stops nothing. */
function tryArea<T>(use: (area: Storage) => T): T | undefined {
  try {
    return typeof document === 'undefined' ? undefined : use(localStorage)
  } catch {
    return undefined
  }
}

const keep = (text: string, name: string) => tryArea((area) => area.setItem(name, text))
const discard = (name: string) => tryArea((area) => area.removeItem(name))

function watchLeaving() {
  isLeaving = false
  watchPage({
    onHide(leaves) {
      if (leaves) underway.forEach(keep)
      isLeaving ||= leaves
    },
    onShow: () => (isLeaving = false),
  })
}

export function spareCopiesFor(database: string) {
  const prefixOf = (key: string) => `varve.spare${JSON.stringify([database, key])}`

  return {
    /** Resolves as `adding` does. If the page leaves before then, the record gets a copy. */
    async cover(key: string, { id, text }: StorageRecord, adding: Promise<void>) {
      const name = `${prefixOf(key)}${++count}:${id}`
      underway.set(name, text)
      if (isLeaving) keep(text, name)
      await adding.finally(() => underway.delete(name))
      discard(name)
    },

    /** The copies for a key, with each page's in the order in which it sent them. */
    find(key: string): SpareCopy[] {
      // A read comes before any change, and a listener that is added during `pagehide` is not called.
      if (isLeaving === undefined) watchLeaving()
      const prefix = prefixOf(key)
      const countIn = (name: string) => parseInt(name.slice(prefix.length))
      return (tryArea(Object.keys) ?? [])
        .filter((name) => name.startsWith(prefix) && !underway.has(name))
        .sort((a, b) => countIn(a) - countIn(b))
        .flatMap((name) => {
          const text = tryArea((area) => area.getItem(name))
          const id = name.slice(name.indexOf(':', prefix.length) + 1)
          return text ? [{ id, text, discard: () => discard(name) }] : []
        })
    },

    /** Calls the listener when another page leaves a copy. */
    watch: (key: string, listener: () => void) =>
      watchWebStorage(
        (event) => event.newValue && event.key?.startsWith(prefixOf(key)) && listener(),
      ),
  }
}
