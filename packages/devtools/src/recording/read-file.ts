import {
  applyPatches,
  contentsOf,
  deserialize,
  VarveError,
  type Patch,
  type SerializeOptions,
} from '@varve/core'
import { messageOf, previewOf } from '../inspect/preview'
import { FORMAT, VERSION, type FileOptions } from './format'
import type { Recording, Step } from './recorder'

type Fields = Record<string, unknown>

const invalid = (message: string, cause?: unknown) =>
  new VarveError('invalid-data', message, { cause })

const isFields = (value: unknown): value is Fields => contentsOf(value)?.kind === 'record'
const isCount = (value: unknown): value is number =>
  Number.isSafeInteger(value) && (value as number) >= 0

/** JSON starts with an ASCII character, so UTF-16 shows even without a byte-order mark. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le'
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be'
  return 'utf-8'
}

function parse(bytes: Uint8Array): unknown {
  let text: string
  try {
    text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes)
  } catch (cause) {
    throw invalid('The file is not text in UTF-8 or UTF-16. Save it as UTF-8.', cause)
  }
  if (text.trim() === '') throw invalid('The file is empty.')
  try {
    return JSON.parse(text)
  } catch (cause) {
    throw invalid(`The file is not JSON, or is cut short (${messageOf(cause)}).`, cause)
  }
}

function readStep(fields: unknown, earlier: readonly Step[], options?: SerializeOptions): Step {
  if (!isFields(fields)) throw invalid('It is not an object.')
  const wrong = (field: string, expected: string) =>
    invalid(`"${field}" must be ${expected}, not ${previewOf(fields[field])}.`)
  const stored = (field: string) => {
    if (fields[field] === undefined) throw invalid(`"${field}" is missing.`)
    return deserialize(JSON.stringify(fields[field]), options)
  }
  const storedList = (field: string) => {
    const list = stored(field)
    if (Array.isArray(list)) return list as unknown[]
    throw invalid(`"${field}" must hold an array.`)
  }

  const { id, parent, time, label, origin } = fields
  if (!isCount(id)) throw wrong('id', 'a whole number')
  if (typeof time !== 'number' || Number.isNaN(new Date(time).getTime())) {
    throw wrong('time', 'milliseconds since 1970')
  }
  if (label !== undefined && typeof label !== 'string') throw wrong('label', 'a string')
  if (origin !== undefined && origin !== 'external') throw wrong('origin', '"external"')
  const args = fields.args === undefined ? undefined : storedList('args')
  const step = { id, time, label, origin, args } as const

  const firstId = earlier[0]?.id
  if (firstId === undefined) return { ...step, state: stored('state') }
  if (id !== firstId + earlier.length) throw wrong('id', `${firstId + earlier.length}`)
  const from = isCount(parent) ? earlier[parent - firstId] : undefined
  if (!from) throw wrong('parent', 'the id of an earlier step')
  const state = applyPatches(from.state, storedList('patches') as Patch[])
  const previous =
    fields.inverse === undefined
      ? from.state
      : applyPatches(state, storedList('inverse') as Patch[])
  return { ...step, parent: from.id, previous, state }
}

/** Whether two states are containers of different kinds, or objects with no key in common. */
function areUnrelated(first: unknown, second: unknown): boolean {
  const [a, b] = [contentsOf(first), contentsOf(second)]
  if (!a || !b) return false
  if (a.kind !== 'record' || b.kind !== 'record') return a.kind !== b.kind
  return a.size > 0 && b.size > 0 && ![...a.entries()].some(([key]) => b.has(key))
}

/**
 * Reads a recording file and replays it, touching no store. Any fault throws and names its cause.
 * Where there are no two names to compare, `liveState` shows up the recording of another app.
 */
export function readRecording(
  bytes: Uint8Array,
  options: FileOptions = {},
  liveState?: unknown,
): Recording {
  const file = parse(bytes)
  if (!isFields(file) || file.format !== FORMAT) {
    throw invalid(`The file is not a Varve recording: it lacks "format": "${FORMAT}".`)
  }
  if (isCount(file.version) && file.version > VERSION) {
    throw new VarveError(
      'newer-version',
      `The recording has version ${file.version}, and this panel reads version ${VERSION}. Update Varve.`,
    )
  }
  if (file.version !== VERSION) {
    throw invalid(`"version" must be ${VERSION}, not ${previewOf(file.version)}.`)
  }
  const bothNamed = file.name !== undefined && options.name !== undefined
  if (bothNamed && file.name !== options.name) {
    throw invalid(
      `The recording is of the store ${previewOf(file.name)}, not ${previewOf(options.name)}.`,
    )
  }
  if (!Array.isArray(file.steps) || file.steps.length === 0) {
    throw invalid('The recording has no steps.')
  }

  const steps: Step[] = []
  for (const fields of file.steps) {
    try {
      steps.push(readStep(fields, steps, options.serializeOptions))
    } catch (cause) {
      throw invalid(`"steps"[${steps.length}] cannot be read. ${messageOf(cause)}`, cause)
    }
  }
  const current = steps.find(({ id }) => id === file.current)
  if (!current) throw invalid(`"current" must be the id of a step, not ${previewOf(file.current)}.`)
  if (!bothNamed && areUnrelated(current.state, liveState)) {
    throw invalid(
      `The recording seems to be of another store: its state is ${previewOf(current.state)}. ` +
        'If it is of this one, give the store and the file the same "name".',
    )
  }
  return { steps, current }
}
