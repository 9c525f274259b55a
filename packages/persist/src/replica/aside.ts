import { VarveError } from '@varve/core'
import { inDevelopment } from '@varve/core/internal'
import { isFull } from '../errors'
import { readTexts } from '../storage/read-texts'
import type { PersistStorage } from '../storage/types'
import { wait, type Task } from '../task'

const MAX_COPIES = 1000

/** Why a text is kept aside, which is part of its key. */
const REASONS = ['unreadable', 'imported'] as const

/** Copies records to a key of their own, once, and gives that key. */
export function* setAside(
  storage: PersistStorage,
  key: string,
  texts: readonly string[],
  reason: (typeof REASONS)[number] = 'unreadable',
): Task<string> {
  const text = texts
    .map((part) => (typeof part === 'string' ? part : JSON.stringify(part)))
    .join('\n')
  for (let number = 1; number <= MAX_COPIES; number++) {
    const aside = `${key}.${reason}.${number}`
    const [kept] = (yield* readTexts(storage.read(aside))) ?? []
    if (kept === text) return aside
    if (kept !== undefined) continue
    if ((yield* wait(storage.write(aside, { id: reason, text }, null))) !== false) return aside
  }
  throw new VarveError(
    'storage-failed',
    `The data saved as "${key}" has to be kept aside, and the storage takes no copy of it.`,
  )
}

/** A text that has been imported is in the state, so it can do without a copy that does not fit. */
export function* keepImported(
  storage: PersistStorage,
  key: string,
  texts: readonly string[],
): Task {
  try {
    yield* setAside(storage, key, texts, 'imported')
  } catch (error) {
    if (!isFull(error)) throw error
    inDevelopment((warn) =>
      warn(`"${key}" is imported, but there is no room for a copy of its text.`),
    )
  }
}

/** Deletes every copy that `setAside` made. */
export function* removeAside(storage: PersistStorage, key: string): Task {
  for (const reason of REASONS) {
    for (let number = 1; number <= MAX_COPIES; number++) {
      const aside = `${key}.${reason}.${number}`
      if (!(yield* readTexts(storage.read(aside)))?.length) break
      yield* wait(storage.remove(aside))
    }
  }
}
