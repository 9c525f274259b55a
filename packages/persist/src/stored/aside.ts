import type { PersistStorage } from '../storage/types'
import { wait, type Task } from '../task'

const asideKey = (key: string, number: number) => `${key}.unreadable.${number}`

/** Copies unreadable records to a key of their own, once, and gives that key. */
export function* setAside(
  storage: PersistStorage,
  key: string,
  texts: readonly string[],
): Task<string> {
  const text = texts
    .map((part) => (typeof part === 'string' ? part : JSON.stringify(part)))
    .join('\n')
  for (let number = 1; ; number++) {
    const aside = asideKey(key, number)
    const kept = yield* wait(storage.read(aside))
    if (kept?.[0] === text) return aside
    if (!kept && (yield* wait(storage.write(aside, { id: 'unreadable', text }, null))) !== false) {
      return aside
    }
  }
}

/** Deletes every copy that `setAside` made. */
export function* removeAside(storage: PersistStorage, key: string): Task {
  for (let number = 1; yield* wait(storage.read(asideKey(key, number))); number++) {
    yield* wait(storage.remove(asideKey(key, number)))
  }
}
