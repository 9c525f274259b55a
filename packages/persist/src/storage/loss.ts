import { VarveError } from '@varve/core'
import type { PersistStorage } from './types'

/** A storage's method that says, once for each key, why the browser has deleted all its data. */
export const TAKE_LOSS = Symbol.for('varve.takeLoss')

export interface KnowsOfLoss {
  [TAKE_LOSS]?(key: string): string | undefined
}

export function lossIn(storage: PersistStorage, key: string): VarveError | undefined {
  const reason = (storage as KnowsOfLoss)[TAKE_LOSS]?.(key)
  if (reason === undefined) return undefined
  return new VarveError(
    'storage-failed',
    `The browser found its storage corrupt and emptied it, so whatever was saved as "${key}" is gone: ${reason}`,
  )
}
