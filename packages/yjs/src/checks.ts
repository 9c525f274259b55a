import { serialize, VarveError, type Cursor } from '@varve/core'
import { askValidator, checkCursor, isValidator, refuse, rejectionIn } from '@varve/core/internal'
import type { PresenceOptions } from './types'

/** Whatever was thrown, as an error that first says what could not be done. */
export function explained(what: string, cause: unknown): VarveError {
  const code = cause instanceof VarveError ? cause.code : 'invalid-data'
  const reason = cause instanceof Error ? cause.message : String(cause)
  return new VarveError(code, `${what}: ${reason}`, { cause })
}

/** Checks the arguments that `syncYjs` and `presence` have in common. */
export function checkShared(caller: string, cursor: Cursor<unknown>, options: PresenceOptions) {
  const { name = 'varve', validate, onError, types, orders } = options
  checkCursor(caller, cursor)
  if (typeof name !== 'string' || !name)
    refuse(`${caller}: name must be a string that is not empty.`)
  if (validate && !isValidator(validate)) {
    refuse(`${caller}: validate must be a Standard Schema or a function.`)
  }
  if (onError && typeof onError !== 'function') refuse(`${caller}: onError must be a function.`)
  serialize(null, { types, orders })
}

/** Throws unless the option `validate` accepts the value. */
export function checkValid({ validate }: PresenceOptions, value: unknown, accepted: unknown) {
  if (!validate) return
  let answer
  try {
    answer = askValidator(validate, value, accepted)
  } catch (cause) {
    throw new VarveError('validation-failed', explained('validate threw', cause).message, { cause })
  }
  if (answer instanceof Promise) {
    answer.catch(() => {})
    throw new VarveError('validation-failed', 'validate gave a promise, but must answer at once.')
  }
  const rejection = rejectionIn(validate, answer)
  if (rejection) throw rejection
}
