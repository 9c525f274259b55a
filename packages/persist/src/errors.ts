import { VarveError } from '@varve/core'

/** An error that says what failed and then repeats the message of its cause. */
export function failure(code: VarveError['code'], what: string, cause: unknown): VarveError {
  const reason = (cause as Error | undefined)?.message ?? String(cause)
  return new VarveError(code, `${what}: ${reason}`, { cause })
}

export const codeOf = (error: unknown) => (error instanceof VarveError ? error.code : undefined)

export const unavailable = (name: string) =>
  new VarveError('storage-unavailable', `${name} does not exist here, so nothing is saved.`)

/** Whatever a storage threw, as a `VarveError`. */
export function storageFailure(key: string, error: unknown): VarveError {
  if (error instanceof VarveError) return error
  const name = (error as Error | undefined)?.name
  // IndexedDB says this of a database that a later release has upgraded.
  if (name === 'VersionError') {
    return failure('newer-version', `The storage of "${key}" is of a later release`, error)
  }
  return name === 'SecurityError'
    ? failure('storage-unavailable', `Access to the storage of "${key}" is denied`, error)
    : failure('storage-failed', `The storage of "${key}" failed`, error)
}

/** Runs the user's code, whose own failure must not stop a save. */
export function shielded(call: () => void) {
  try {
    call()
  } catch (error) {
    console.error(error)
  }
}
