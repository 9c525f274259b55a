import { createStore, ImmutableVector } from 'varve'
import { persist, webStorage } from 'varve/persist'
import { onTestFinished, vi } from 'vitest'

/** A `localStorage` that counts its writes, and can be made to refuse them. */
export function memoryArea(entries = {}) {
  const items = new Map<string, string>(Object.entries(entries))
  const area = {
    items,
    writes: 0,
    full: false,
    getItem: (key) => items.get(key) ?? null,
    removeItem: (key) => void items.delete(key),
    setItem(key, text) {
      if (area.full) throw new DOMException('The quota has been exceeded.', 'QuotaExceededError')
      area.writes++
      items.set(key, text)
    },
  }
  return area
}

/** An asynchronous storage with a log. Each call passes through `before` first. */
export function memoryLog(before: (method: string) => unknown = () => {}) {
  const keys = new Map<string, { id: string; text: string }[]>()
  const written: string[] = []
  const storage = {
    keys,
    written,
    before,
    async read(key, after) {
      await storage.before('read')
      const records = keys.get(key)
      const start = records?.findIndex((record) => record.id === after) ?? -1
      if (after !== undefined && start < 0) return undefined
      return records?.slice(start + 1).map((record) => record.text)
    },
    async write(key, record, last) {
      await storage.before('write')
      if (last !== undefined && (keys.get(key)?.at(-1)?.id ?? null) !== last) return false
      written.push(record.text)
      keys.set(key, [record])
    },
    async append(key, record) {
      await storage.before('append')
      written.push(record.text)
      keys.set(key, [...(keys.get(key) ?? []), record])
    },
    async remove(key) {
      await storage.before('remove')
      keys.delete(key)
    },
  }
  return storage
}

/** Both kinds of storage, for `describe.each`. */
export const storages = [
  ['web storage', () => webStorage(memoryArea())],
  ['a log', () => memoryLog()],
] as const

/** A store with `persist` on it, as one tab has. It is disposed of when the test ends. */
export function openTab(storage, defaults, options = {}) {
  const store = createStore(defaults)
  const errors = []
  const conflicts = []
  const saved = persist(store, {
    key: 'app',
    storage,
    onError: (error) => errors.push(error),
    onConflict: (conflict) => conflicts.push(conflict),
    ...options,
  })
  onTestFinished(saved.dispose)
  return { store, errors, conflicts, ...saved }
}

export async function loadTab(storage, defaults, options = {}) {
  const tab = openTab(storage, defaults, options)
  await tab.ready
  return tab
}

/** What a new tab finds. */
export async function reload(storage, defaults, options = {}) {
  const tab = await loadTab(storage, defaults, options)
  tab.dispose()
  if (tab.errors.length > 0) throw tab.errors[0]
  return tab.store.get()
}

/** Leaves `state` in the storage, as an earlier visit would have. */
export async function seed(storage, state, options = {}, defaults = null) {
  const tab = await loadTab(storage, defaults, options)
  tab.store.set(state)
  await tab.flush()
  tab.dispose()
  return storage
}

/** A promise and the function that resolves it. */
export function gate() {
  let open
  const opened = new Promise((resolve) => (open = resolve))
  return { open, opened }
}

export const codes = (tab) => tab.errors.map((error) => error.code)

export const makeRows = (count) =>
  ImmutableVector.from(Array.from({ length: count }, (_, id) => ({ id, name: `Row ${id}` })))

/** Makes each edit and saves it. */
export async function edit(tab, ...recipes) {
  for (const recipe of recipes) {
    tab.store.update(recipe)
    await tab.flush()
  }
}

/** Gives the test a page, and the function that fires an event at it. */
export function stubPage() {
  const page = new EventTarget()
  vi.stubGlobal('addEventListener', page.addEventListener.bind(page))
  vi.stubGlobal('removeEventListener', page.removeEventListener.bind(page))
  onTestFinished(() => void vi.unstubAllGlobals())
  return (type) => page.dispatchEvent(new Event(type))
}
