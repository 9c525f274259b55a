import { VarveError } from '@varve/core'
import { readTexts } from '../storage/read-texts'
import type { PersistStorage } from '../storage/types'
import { wait, type Task } from '../task'

const MAX_COPIES = 1000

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
  for (let number = 1; number <= MAX_COPIES; number++) {
    const aside = asideKey(key, number)
    const [kept] = (yield* readTexts(storage.read(aside))) ?? []
    if (kept === text) return aside
    if (kept !== undefined) continue
    if ((yield* wait(storage.write(aside, { id: 'unreadable', text }, null))) !== false)
      return aside
  }
  throw new VarveError(
    'storage-failed',
    `The data saved as "${key}" is damaged, and the storage takes no copy of it.`,
  )
}

/** Deletes every copy that `setAside` made. */
export function* removeAside(storage: PersistStorage, key: string): Task {
  for (let number = 1; number <= MAX_COPIES; number++) {
    const aside = asideKey(key, number)
    if (!(yield* readTexts(storage.read(aside)))?.length) return
    yield* wait(storage.remove(aside))
  }
}
