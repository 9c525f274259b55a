// What `serialize` and `deserialize` share. docs/formats.md describes the format.
import { checkOverflow, MAX_DEPTH, VarveError } from '@varve/collections/protocol'

/** The newest version. A text that has none of its tags says 1, so that older releases read it. */
export const FORMAT_VERSION = 2

/** Says that the fields of a class are state. An instance may carry it as a field. */
export const IMMERABLE = Symbol.for('immer-draftable')

/** An array that starts with a tag is not an array. Objects and strings never need escaping. */
export const isTag = (first: unknown): first is string =>
  typeof first === 'string' && first[0] === '$'

/** The collections that need no registration. `serialize` knows only their names. */
export const BUILT_IN_NAMES = [
  'ImmutableVector',
  'ImmutableMap',
  'ImmutableSet',
  'SortedMap',
  'SortedSet',
  'List',
] as const

/** Quotes text from outside for a message, cut to a readable length. */
export const quote = (text: string) =>
  JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}...` : text)

function showKey(key: unknown): string {
  if (typeof key !== 'string') return `[${typeof key === 'number' ? key : '...'}]`
  return /^[a-z_$][\w$]{0,59}$/i.test(key) ? `.${key}` : `[${quote(key)}]`
}

/** A path as code would write it after a name. */
export const showKeys = (keys: readonly unknown[]) =>
  keys.slice(0, 20).map(showKey).join('') + (keys.length > 20 ? '...' : '')

export const TOO_DEEP =
  'it nests past 1,000 levels. Wrap that part in opaque() and give it a codec.'

/** Where a walk is: `keys[0]` to `keys[depth - 1]` lead to the value at that depth. */
export class Trail {
  readonly keys: unknown[] = []

  constructor(private readonly action: string) {}

  /** The path to the value at a depth, as a message shows it. */
  show(depth: number) {
    return `value${showKeys(this.keys.slice(0, depth))}`
  }

  fault(code: VarveError['code'], depth: number, reason: string, cause?: unknown) {
    return new VarveError(
      code,
      `Cannot ${this.action} ${this.show(depth)}: ${reason}`,
      cause === undefined ? undefined : { cause },
    )
  }

  checkDepth(depth: number) {
    if (depth > MAX_DEPTH) throw this.fault('too-deep', depth, TOO_DEEP)
  }

  /** Runs code of the user's or of a collection, and reports its failure with the path. */
  attempt<T>(code: VarveError['code'], depth: number, what: string, run: () => T): T {
    try {
      return run()
    } catch (cause) {
      checkOverflow(cause)
      const reason = cause instanceof Error ? cause.message : String(cause)
      throw this.fault(code, depth, `${what} failed. ${reason}`, cause)
    }
  }
}

export const tooLarge = (maxLength: number) =>
  new VarveError('too-large', `The text is longer than maxLength, ${maxLength} characters.`)
