// The stored format, which docs/formats.md describes: a line of JSON, then what `serialize` wrote.
import { VarveError } from '@varve/core'
import type { StorageRecord } from '../storage/types'

const FORMAT_VERSION = 1

/** The first line of a record that holds the whole state. */
export interface CheckpointHeader {
  readonly id: string
  /** The app's version of the state's shape. */
  readonly version: number
  /** The latest id of each other writer whose changes the state has. */
  readonly after: readonly string[]
}

/** The first line of a record that holds patches. They count only on the state named `base`. */
export interface ChangeHeader {
  readonly id: string
  readonly base: string
}

export type Header = CheckpointHeader | ChangeHeader

export const corrupt = (reason: string) => new VarveError('invalid-data', reason)

export const writeRecord = (header: Header, body: string): StorageRecord => ({
  id: header.id,
  text: `${JSON.stringify({ varvePersist: FORMAT_VERSION, ...header })}\n${body}`,
})

function parseFirstLine(text: string): Record<string, unknown> {
  try {
    const end = text.indexOf('\n')
    return { ...JSON.parse(text.slice(0, end < 0 ? undefined : end).trim()) }
  } catch {
    return {}
  }
}

/** Checks and gives a record's first line, without reading the rest. */
export function readHeader(text: string): Header {
  const { varvePersist: format, id, base, version, after } = parseFirstLine(text)
  if (Number.isInteger(format) && (format as number) > FORMAT_VERSION) {
    throw new VarveError(
      'newer-version',
      `it is in format ${String(format)}, and this release of Varve reads up to ${FORMAT_VERSION}.`,
    )
  }
  if (format === FORMAT_VERSION && typeof id === 'string' && id) {
    if (typeof base === 'string') return { id, base }
    if (
      Number.isInteger(version) &&
      (version as number) >= 0 &&
      Array.isArray(after) &&
      after.every((ancestor) => typeof ancestor === 'string')
    ) {
      return { id, version: version as number, after }
    }
  }
  throw corrupt('it is cut short, or persist did not write it.')
}

export const bodyOf = (text: string) => text.slice(text.indexOf('\n') + 1)

/** The id of a record, if it has a sound header. */
export function idIn(text: string | undefined): string | undefined {
  try {
    return text === undefined ? text : readHeader(text).id
  } catch {
    return undefined
  }
}
