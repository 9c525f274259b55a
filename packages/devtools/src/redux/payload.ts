import {
  deserialize,
  diff,
  serialize,
  VarveError,
  type Patch,
  type SerializeOptions,
} from '@varve/core'
import { bytesOf, clip, labelled, sketch } from './sketch'

// With the label and the envelope, these add up to less than 100 kB.
const PREVIEW_BYTES = 20_000
const COPY_BYTES = 64_000
const ARGUMENT_BYTES = 4000
const CHANGE_BYTES = 6000
const LABEL_LENGTH = 200
const MAX_CHANGES = 20

const TOO_LARGE = 'it is too large for a message, so the file holds only a preview of it.'

/** The text that `deserialize` turns back into the state, or why there is none. */
interface Copy {
  readonly text?: string
  readonly missing?: string
}

function copyOf(state: unknown, largest: number, options: SerializeOptions): Copy {
  // An entry takes at least two characters, so this spares a large state the attempt.
  if (largest > COPY_BYTES / 2) return { missing: TOO_LARGE }
  try {
    const text = serialize(state, { ...options, maxLength: COPY_BYTES })
    return bytesOf(text) <= COPY_BYTES ? { text } : { missing: TOO_LARGE }
  } catch (error) {
    if (!(error instanceof VarveError)) throw error
    return { missing: error.code === 'too-large' ? TOO_LARGE : clip(error.message, 500) }
  }
}

/**
 * What the monitor is sent for a state. Small JSON data goes as it is. Anything else goes as a
 * preview with a `Copy` in `__serializedRef__`, which the monitor hides but writes to its exports.
 */
export function packState(
  state: unknown,
  changes: readonly Patch[],
  options: SerializeOptions,
): unknown {
  const paths = changes.slice(0, MAX_CHANGES).map(({ path }) => path)
  const { shown, cut, largest } = sketch(state, PREVIEW_BYTES, paths)
  if (!cut && !diff(shown, state).length) return shown
  const root = typeof shown === 'object' && shown ? shown : { value: shown }
  return {
    ...('__serializedType__' in root ? root : labelled(cut ? 'Preview' : 'State', root)),
    __serializedRef__: copyOf(state, largest, options),
  }
}

/** The state behind what `packState` gave. Throws if that was only a preview. */
export function unpackState(packed: unknown, options: SerializeOptions): unknown {
  if (packed === undefined) throw new Error('it is missing from the file.')
  if (typeof packed !== 'object' || !packed || !('__serializedType__' in packed)) return packed
  const copy = (packed as { __serializedRef__?: Copy }).__serializedRef__
  if (typeof copy?.text === 'string') return deserialize(copy.text, options)
  throw new Error(copy?.missing ?? 'the file holds only a preview of it.')
}

/** The action that the monitor lists for a commit. */
export function describeAction(label: string, args: unknown, changes: readonly Patch[]) {
  const more = changes.length - MAX_CHANGES
  const listed = more > 0 ? [...changes.slice(0, MAX_CHANGES), `… ${more} more`] : changes
  return {
    type: clip(label, LABEL_LENGTH),
    ...(args !== undefined && { args: sketch(args, ARGUMENT_BYTES).shown }),
    changes: sketch(listed, CHANGE_BYTES).shown,
  }
}
