/** What went wrong, for code that handles one kind of error. */
export type VarveErrorCode =
  | 'async-recipe'
  | 'conflict'
  | 'draft-ended'
  | 'endless-loop'
  | 'frozen'
  | 'invalid-argument'
  | 'invalid-data'
  | 'invalid-patch'
  | 'migration-failed'
  | 'missing-path'
  | 'missing-provider'
  | 'newer-version'
  | 'not-draftable'
  | 'returned-value'
  | 'stale-step'
  | 'storage-failed'
  | 'storage-unavailable'
  | 'test-failed'
  | 'too-deep'
  | 'too-large'
  | 'unorderable'
  | 'unregistered'
  | 'unserializable'
  | 'validation-failed'

/**
 * An error with a `code` that says what went wrong. A bad index or range is a `RangeError` instead.
 *
 * @example
 * try {
 *   applyPatches({}, [{ op: 'remove', path: ['missing'] }])
 * } catch (error) {
 *   if (error instanceof VarveError) console.log(error.code) // 'invalid-patch'
 * }
 */
export class VarveError extends Error {
  override name = 'VarveError'
  declare readonly code: VarveErrorCode

  constructor(code: VarveErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options)
    this.code = code
  }
}

/** Throws unless `index` is an integer from `min` to `max`. `method` is like `List.get`. */
export function checkIndex(method: string, index: number, size: number, max: number, min = 0) {
  if (!(Number.isInteger(index) && index >= min && index <= max)) {
    const fault = Number.isInteger(index) ? 'is out of range' : 'is not an integer'
    const allowed = max < min ? 'none' : `${min} to ${max}`
    const shown = typeof index === 'string' ? `"${index}"` : String(index)
    throw new RangeError(
      `${method}: index ${shown} ${fault} for size ${size} (allowed: ${allowed}).`,
    )
  }
}

export const MAX_DEPTH = 1000

/** Called by every walk over nested data, so that a cycle ends in an error and not in a hang. */
export function checkDepth(depth: number) {
  if (depth > MAX_DEPTH) {
    throw new VarveError(
      'too-deep',
      'This value has a cycle or nests past 1,000 levels. Wrap that part in opaque().',
    )
  }
}

/**
 * `checkDepth` that ends a cycle within two rounds, not after 1,000. A walk calls it at every level
 * with one list of its own, and with the container or the two versions that it is about to enter.
 */
export function checkDescent(ancestors: unknown[], depth: number, a: unknown, b?: unknown) {
  // Floyd's method: on a cycle, some level comes to repeat the one half as deep.
  const halfway = depth & ~1
  checkDepth(depth && ancestors[halfway] === a && ancestors[halfway + 1] === b ? Infinity : depth)
  ancestors[2 * depth] = a
  ancestors[2 * depth + 1] = b
}

/**
 * Throws `too-deep` if the error says that the call stack is full. A level of some containers takes
 * many calls, so the stack can run out before the limit does.
 */
export function checkOverflow(error: unknown) {
  // The first wording is V8's, Safari's and Hermes's, and the second is Firefox's.
  // No pattern is used, since V8 ends the process if it has to compile one on a full stack.
  const message = error instanceof Error ? `${error.message}` : ''
  if (message.startsWith('Maximum call stack') || message.startsWith('too much recursion')) {
    throw new VarveError(
      'too-deep',
      'This value nests too deeply for the call stack. Wrap that part in opaque().',
      { cause: error },
    )
  }
}

/** Runs a walk over nested data that changes nothing, with `checkOverflow` for its errors. */
export function withinStack<T>(walk: () => T): T {
  try {
    return walk()
  } catch (error) {
    checkOverflow(error)
    throw error
  }
}
