// When a page leaves, the browser drops its transactions that still wait behind another. So the page
// also puts those records in localStorage, which takes them at once, and the next reader adds them.
// Its parting note goes the same way, and a text that does not fit leaves an empty note.
import { watchPage, watchWebStorage } from '../browser'
import type { LeftRecord, NoteBox } from './note-box'
import type { StorageRecord } from './types'

const SPARE = 'varve.spare'
const NOTE = 'varve.note'

/** What this page would leave if it left now, by the ends of the items' names. */
const underway = new Map<string, { readonly kind: string; readonly text: string }>()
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

const put = (name: string, text: string) => tryArea((area) => (area.setItem(name, text), true))
const keep = ({ kind, text }: { kind: string; text: string }, end: string) =>
  put(kind + end, text) ?? put(NOTE + end, '')
const discard = (end: string) =>
  tryArea((area) => [SPARE, NOTE].forEach((kind) => area.removeItem(kind + end)))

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
  const placeOf = (key: string) => JSON.stringify([database, key])

  function hold(kind: string, key: string, { id, text }: StorageRecord) {
    const end = `${placeOf(key)}${++count}:${id}`
    underway.set(end, { kind, text })
    if (isLeaving) keep({ kind, text }, end)
    return end
  }

  /** Each page's are in the order in which it made them. */
  function find(kind: string, key: string): LeftRecord[] {
    const place = placeOf(key)
    const countIn = (end: string) => parseInt(end.slice(place.length))
    return (tryArea(Object.keys) ?? [])
      .filter((name) => name.startsWith(kind + place))
      .map((name) => name.slice(kind.length))
      .filter((end) => !underway.has(end))
      .sort((a, b) => countIn(a) - countIn(b))
      .flatMap((end) => {
        const text = tryArea((area) => area.getItem(kind + end))
        const id = end.slice(end.indexOf(':', place.length) + 1)
        return typeof text === 'string' ? [{ id, text, discard: () => discard(end) }] : []
      })
  }

  const notes: NoteBox = {
    hold(key, note) {
      const end = hold(NOTE, key, note)
      return () => (underway.delete(end), discard(end))
    },
    find: (key) => find(NOTE, key),
  }

  return {
    notes,

    /** Resolves as `adding` does. If the page leaves before then, the record gets a copy. */
    async cover(key: string, record: StorageRecord, adding: Promise<void>) {
      const end = hold(SPARE, key, record)
      await adding.finally(() => underway.delete(end))
      discard(end)
    },

    find: (key: string) => find(SPARE, key),

    /** Calls the listener when another page leaves a copy or a note. */
    watch(key: string, listener: () => void) {
      // This comes before any change, and a listener that is added during `pagehide` is not called.
      if (isLeaving === undefined) watchLeaving()
      const isOurs = (name: string | null) =>
        [SPARE, NOTE].some((kind) => name?.startsWith(kind + placeOf(key)))
      return watchWebStorage((event) => event.newValue !== null && isOurs(event.key) && listener())
    },
  }
}
