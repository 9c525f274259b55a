import { VarveError } from '@varve/core'

const nameOf = (error: unknown) => (error as Error | undefined)?.name

/** An error that says what failed and then repeats the message of its cause. */
export function failure(code: VarveError['code'], what: string, cause: unknown): VarveError {
  // Chromium's quota error has a name and no message.
  const reason = (cause as Error | undefined)?.message || nameOf(cause) || String(cause)
  return new VarveError(code, `${what}: ${reason}`, { cause })
}

export const codeOf = (error: unknown) => (error instanceof VarveError ? error.code : undefined)

export const unavailable = (name: string) =>
  new VarveError('storage-unavailable', `${name} does not exist here, so nothing is saved.`)

export const isFull = (error: unknown) => nameOf(error) === 'QuotaExceededError'

/** Quota errors from a storage that has room. Firefox throws them for a moment when tabs write at once. */
export const falseAlarms = /* @__PURE__ */ new WeakSet<object>()

/** Whether a write failed for its size, so that a smaller one may work. */
export const isTooLarge = (error: unknown) => isFull(error) || codeOf(error) === 'too-large'

export const notKept = (key: string) =>
  new VarveError(
    'storage-failed',
    `The storage of "${key}" did not keep any of many writes in a row.`,
  )

/** Whatever a storage threw, as a `VarveError`. */
export function storageFailure(key: string, error: unknown): VarveError {
  if (error instanceof VarveError) return error
  const name = nameOf(error)
  if (isFull(error))
    return failure('storage-failed', `The storage of "${key}" is over its quota`, error)
  // IndexedDB says this of a database that a later release has upgraded.
  if (name === 'VersionError') {
    return failure('newer-version', `The storage of "${key}" is of a later release`, error)
  }
  return name === 'SecurityError'
    ? failure('storage-unavailable', `Access to the storage of "${key}" is denied`, error)
    : failure('storage-failed', `The storage of "${key}" failed`, error)
}
