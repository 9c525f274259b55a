// The stored format, which docs/formats.md describes: a line of JSON, then lines that `serialize` wrote.
import { VarveError } from '@varve/core'
import type { StorageRecord } from '../storage/types'

const FORMAT_VERSION = 2

/** The first line of a record that holds the whole state. */
export interface CheckpointHeader {
  readonly id: string
  /** The app's version of the state's shape. */
  readonly version: number
  /** The latest id of each other author whose changes the state has. */
  readonly after: readonly string[]
}

/** The first line of a record that holds patches. They count only on the state named `base`. */
export interface ChangeHeader {
  readonly id: string
  readonly base: string
  /** The app's version, if a closing page wrote it. Should it lose a race, a reader merges it. */
  readonly closing?: number | undefined
  /** The id of a record that was on its way. If that has arrived, this one is not to be merged. */
  readonly unless?: string | undefined
  /** The id of the closing page's record that this one merges. */
  readonly rescues?: string | undefined
  /** The id of one that could not be merged, and has been copied aside. */
  readonly drops?: string | undefined
}

export type Header = CheckpointHeader | ChangeHeader

export const corrupt = (reason: string) => new VarveError('invalid-data', reason)

/** A record, and the texts that follow it where a storage takes it in parts. */
export interface SplitRecord extends StorageRecord {
  readonly parts?: readonly string[]
}

export function writeRecord(
  header: Header,
  lines: readonly string[],
  inParts = false,
): SplitRecord {
  const count = lines.length > 1 ? lines.length : undefined
  const first = JSON.stringify({ varvePersist: FORMAT_VERSION, ...header, lines: count })
  return count && inParts
    ? { id: header.id, text: first, parts: lines }
    : { id: header.id, text: [first, ...lines].join('\n') }
}

export const lengthOf = (texts: readonly string[]) =>
  texts.reduce((sum, text) => sum + text.length, 0)

function parseFirstLine(text: string): Record<string, unknown> {
  try {
    const end = text.indexOf('\n')
    return { ...JSON.parse(text.slice(0, end < 0 ? undefined : end).trim()) }
  } catch {
    return {}
  }
}

export const isFirstFormat = (text: string) => parseFirstLine(text).varvePersist === 1

/** Checks and gives a record's first line, without reading the rest. */
export function readHeader(text: string): Header {
  const fields = parseFirstLine(text)
  const { varvePersist: format, id, base, closing, version, after } = fields
  if (Number.isInteger(format) && (format as number) > FORMAT_VERSION) {
    throw new VarveError(
      'newer-version',
      `it is in format ${String(format)}, and this release of Varve reads up to ${FORMAT_VERSION}.`,
    )
  }
  if ((format === 1 || format === FORMAT_VERSION) && typeof id === 'string' && id) {
    if (typeof base === 'string') {
      const [unless, rescues, drops] = [fields.unless, fields.rescues, fields.drops].map((other) =>
        typeof other === 'string' ? other : undefined,
      )
      return {
        id,
        base,
        unless,
        rescues,
        drops,
        closing: typeof closing === 'number' ? closing : undefined,
      }
    }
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

/** The lines of the first record's body, and the texts that follow that record. */
export function readBody(texts: readonly string[]): [lines: string[], rest: readonly string[]] {
  const text = texts[0]!
  const start = text.indexOf('\n') + 1
  const { lines: count } = parseFirstLine(text)
  if (count === undefined) return [[text.slice(start)], texts.slice(1)]
  const lines = start ? text.slice(start).trimEnd().split('\n') : texts.slice(1, 1 + Number(count))
  if (lines.length !== count) throw corrupt('some of its lines are missing.')
  return [lines, texts.slice(start ? 1 : 1 + count)]
}

/** Whether a text is some other program's, rather than a damaged record. */
export const isForeign = (text: string) => !text.includes('"varvePersist"')

/** The id of the newest record, if it has a sound header. */
export function lastIdIn(texts: readonly string[]): string | undefined {
  try {
    const { lines } = parseFirstLine(texts[0]!)
    return readHeader(texts.at(lines === texts.length - 1 && !texts[0]!.includes('\n') ? 0 : -1)!)
      .id
  } catch {
    return undefined
  }
}
