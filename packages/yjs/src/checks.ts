import { serialize, VarveError, type Cursor } from '@varve/core'
import { isObject, refuse } from '@varve/core/internal'
import type { PresenceOptions } from './types'

interface Verdict {
  readonly issues?: readonly { readonly message: string; readonly path?: readonly unknown[] }[]
}

/** Whatever was thrown, as an error that first says what could not be done. */
export function explained(what: string, cause: unknown): VarveError {
  const code = cause instanceof VarveError ? cause.code : 'invalid-data'
  const reason = cause instanceof Error ? cause.message : String(cause)
  return new VarveError(code, `${what}: ${reason}`, { cause })
}

/** Checks the arguments that `syncYjs` and `presence` have in common. */
export function checkShared(caller: string, cursor: Cursor<unknown>, options: PresenceOptions) {
  const { name = 'varve', validate, onError, types, orders } = options
  if (typeof cursor?.onCommit !== 'function') refuse(`${caller} needs a store or a cursor.`)
  if (typeof name !== 'string' || !name)
    refuse(`${caller}: name must be a string that is not empty.`)
  if (validate && typeof validate !== 'function' && !validate['~standard']) {
    refuse(`${caller}: validate must be a Standard Schema or a function.`)
  }
  if (onError && typeof onError !== 'function') refuse(`${caller}: onError must be a function.`)
  serialize(null, { types, orders })
}

function describe({ message, path = [] }: NonNullable<Verdict['issues']>[number]): string {
  const keys = path.map((part) => String(isObject(part) && 'key' in part ? part.key : part))
  return keys.length ? `${keys.join('.')}: ${message}` : message
}

/** Throws unless the option `validate` accepts the value. */
export function checkValid({ validate }: PresenceOptions, value: unknown, accepted: unknown) {
  if (!validate) return
  // Some schemas are functions too, so the standard's mark is looked for first.
  const isSchema = '~standard' in validate
  const refusal = (reason: string, cause?: unknown) =>
    new VarveError('validation-failed', `validate ${reason}`, { cause })
  let verdict
  try {
    verdict = isSchema ? validate['~standard'].validate(value) : validate(value, accepted)
  } catch (cause) {
    throw refusal(explained('threw', cause).message, cause)
  }
  if (verdict === false) throw refusal('returned false.')
  if (verdict instanceof Promise) {
    verdict.catch(() => {})
    throw refusal('gave a promise, but must answer at once.')
  }
  const issues = isSchema && (verdict as Verdict).issues
  if (issues) throw refusal(`refused it: ${issues.slice(0, 3).map(describe).join('; ')}`, issues)
}
