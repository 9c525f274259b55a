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

/** Every error that Varve throws, except that a bad index or range is a `RangeError`. */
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
    throw new RangeError(
      `${method}: index ${String(index)} ${fault} for size ${size} (allowed: ${allowed}).`,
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
