import { VarveError } from '@varve/core'
import { askValidator, rejectionIn } from '@varve/core/internal'
import { failure } from '../errors'
import type { Settings } from '../settings'
import { wait, type Task } from '../task'
import type { PersistOptions } from '../types'

/** The version that the options ask for. Throws if they make no sense. */
export function versionOf({
  version,
  migrations = {},
}: Pick<PersistOptions, 'version' | 'migrations'>): number {
  const steps = Object.keys(migrations).map(Number)
  version ??= Math.max(1, ...steps)
  for (const step of steps) {
    if (
      !Number.isInteger(step) ||
      step < 1 ||
      step > version ||
      typeof migrations[step] !== 'function'
    ) {
      throw new VarveError(
        'invalid-argument',
        `persist: migrations holds functions under the versions that they lead to, 1 to ${version}.`,
      )
    }
  }
  if (!Number.isInteger(version) || version < 0) {
    throw new VarveError('invalid-argument', 'persist: version must be a whole number.')
  }
  return version
}

/** Brings a value from version `from` to the app's, one step at a time. */
export function* migrate(value: unknown, from: number, options: Settings): Task<unknown> {
  for (let step = from + 1, last = options.version; step <= last; step++) {
    const what = `the migration to version ${step}`
    const migration = options.migrations?.[step]
    if (!migration) throw new VarveError('migration-failed', `${what} is missing.`)
    // A cursor on a missing path is saved as `undefined`, which a step may pass on.
    const hadValue = value !== undefined
    try {
      value = yield* wait(migration(value))
    } catch (cause) {
      throw failure('migration-failed', `${what} threw`, cause)
    }
    if (hadValue && value === undefined) {
      throw new VarveError('migration-failed', `${what} returned nothing. Return the new state.`)
    }
  }
  return value
}

/** Throws unless the option `validate` accepts the value. */
export function* validate(value: unknown, { validate: check }: Settings): Task {
  if (!check) return
  let rejection
  try {
    rejection = rejectionIn(check, yield* wait(askValidator(check, value)))
  } catch (cause) {
    throw failure('validation-failed', 'validate threw', cause)
  }
  if (rejection) throw rejection
}
