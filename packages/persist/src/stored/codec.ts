// `serialize` and `deserialize` for saved records, where one value that cannot be stored must not
// stop the rest. Such a value leaves a gap: `undefined` under its key, so that later patches fit.
import { contentsOf, type SerializeOptions, type VarveError } from '@varve/core'
import {
  deserializeWith,
  emptyLike,
  LEAVE_OUT,
  serializeWith,
  type WriteHooks,
} from '@varve/core/internal'
import type { Task } from '../task'
import { keyed, valueAt, type Path } from '../values'
import { isBlob, readBlob, reviveBlob, storedBlob } from './blobs'
import { corrupt } from './records'

/** The stand-ins for a key, a member or an item that is left out, and for the value under a key. */
const NO_ENTRY = 0
const GAP = 1

export type OnLeftOut = (path: Path, error: VarveError) => void

function fail(error: VarveError): never {
  throw error
}

const STRICT: WriteHooks = {
  standIn: (value, _path, error) => (isBlob(value) && storedBlob(value)) || fail(error),
  skipped: (_path, error) => fail(error),
}

export class Codec {
  readonly maxLength: number
  /** Whether a record with a gap has been read. */
  hasReadGaps = false
  /** Whether a container has been left out. A patch cannot lead into one. */
  hasLeftOutContainers = false

  constructor(private readonly options: SerializeOptions) {
    this.maxLength = options.maxLength ?? 2 ** 28
  }

  /** Waits only if the value has blobs that have not been read yet. */
  *write(root: unknown, onLeftOut: OnLeftOut): Task<string> {
    for (;;) {
      const unread = new Set<Blob>()
      const text = serializeWith(root, this.options, {
        skipped: onLeftOut,
        standIn: (value, path, error) => {
          if (isBlob(value) && value.size < this.maxLength * 0.75) {
            const data = storedBlob(value)
            if (data === undefined) unread.add(value)
            if (data !== null) return data
          }
          onLeftOut(path, error)
          this.hasLeftOutContainers ||= !!contentsOf(value)
          return path.at(-1) !== value && keyed(valueAt(root, path.slice(0, -1))) ? GAP : NO_ENTRY
        },
      })
      if (!unread.size) return text
      for (const blob of unread) yield* readBlob(blob)
    }
  }

  read(text: string): unknown {
    return deserializeWith(text, this.options, (data) => {
      if (Array.isArray(data)) return reviveBlob(data)
      if (data !== GAP && data !== NO_ENTRY) throw corrupt('a stand-in in it is malformed.')
      this.hasReadGaps = true
      return data === GAP ? undefined : LEAVE_OUT
    })
  }

  /** A text that equal values share. A value that cannot be stored stands for itself. */
  fingerprint(value: unknown): unknown {
    try {
      return serializeWith(value, this.options, STRICT)
    } catch {
      return value
    }
  }

  /** Whether a value is left out for what it is, whatever it holds. */
  leavesOut(value: unknown): boolean {
    let isLeftOut = false
    const isContainer = !!contentsOf(value)
    if (isBlob(value)) return storedBlob(value) === null
    if (this.hasCodec(value)) return false
    serializeWith(isContainer ? emptyLike(value as object) : value, this.options, {
      standIn: (_value, path) => (isLeftOut ||= !path.length),
      skipped() {},
    })
    this.hasLeftOutContainers ||= isLeftOut && isContainer
    return isLeftOut
  }

  /** Whether the user's own code writes this value, which therefore has to see it whole. */
  hasCodec(value: unknown): boolean {
    const prototype: unknown = value && Object.getPrototypeOf(value)
    return Object.values(this.options.types ?? {}).some(
      (entry) =>
        'type' in entry && entry.type?.prototype === prototype && prototype !== Object.prototype,
    )
  }
}
