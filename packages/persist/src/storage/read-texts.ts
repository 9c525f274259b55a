import { VarveError } from '@varve/core'
import { wait, type Task } from '../task'
import type { PersistStorage } from './types'

/** Waits for what a storage's `read` answered, and checks its form. */
export function* readTexts(
  answer: ReturnType<PersistStorage['read']>,
): Task<readonly string[] | undefined> {
  const texts = (yield* wait(answer)) ?? undefined
  if (texts === undefined || (Array.isArray(texts) && texts.every((text) => text != null))) {
    return texts
  }
  throw new VarveError(
    'storage-failed',
    "A storage's read must answer with a list of texts, or with undefined if there are none.",
  )
}
