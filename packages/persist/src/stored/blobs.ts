// A Blob or a File is stored as a stand-in: its type, name and time, then its bytes in slices.
import { deserialize, serialize, VarveError } from '@varve/core'
import { wait, type Task } from '../task'
import { corrupt } from './records'

const SLICE = 2 ** 19

/** Reading is asynchronous, so each result is kept. `null` stands for a blob that cannot be read. */
const stored = /* @__PURE__ */ new WeakMap<Blob, unknown[] | null>()

export const isBlob = (value: unknown): value is Blob =>
  typeof Blob !== 'undefined' && value instanceof Blob

/** `undefined` until `readBlob` has finished. */
export const storedBlob = (blob: Blob) => stored.get(blob)

export function* readBlob(blob: Blob): Task {
  const { type, name = null, lastModified = null } = blob as Partial<File>
  const data: unknown[] = [type, name, lastModified]
  try {
    for (let start = 0; start < blob.size; start += SLICE) {
      data.push(serialize(yield* wait(blob.slice(start, start + SLICE).arrayBuffer())))
    }
    stored.set(blob, data)
  } catch {
    // A file may have been changed or deleted since the user chose it.
    stored.set(blob, null)
  }
}

export function reviveBlob(data: unknown[]): Blob {
  const [type, name, lastModified, ...slices] = data as [string, string | null, number, ...string[]]
  if (typeof Blob === 'undefined' || (name !== null && typeof File === 'undefined')) {
    throw new VarveError('unregistered', 'it holds a Blob or a File, and this engine has none.')
  }
  const parts = slices.map((text) => typeof text === 'string' && deserialize<ArrayBuffer>(text))
  if (typeof type !== 'string' || !parts.every((part) => (part as ArrayBuffer)?.byteLength)) {
    throw corrupt('a Blob in it is malformed.')
  }
  const bytes = parts as ArrayBuffer[]
  const blob =
    name === null ? new Blob(bytes, { type }) : new File(bytes, name, { type, lastModified })
  stored.set(blob, data)
  return blob
}
