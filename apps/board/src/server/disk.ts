// A board on disk is a folder of Yjs updates, one in each file. Updates merge in any order and any
// number of times, and a file is removed only once a newer one holds all that it held. So several
// servers can share a folder with no lock, and a kill at any moment loses nothing.
import { randomUUID } from 'node:crypto'
import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import writeFileAtomic from 'write-file-atomic'
import { applyUpdate, Doc, encodeStateAsUpdate } from 'yjs'

const SUFFIX = '.yjs'
export const FOLD_AFTER = 500

export class UpdateFolder {
  private unfolded = 0

  constructor(private readonly path: string) {
    mkdirSync(path, { recursive: true })
  }

  /** Applies every update to `doc`, and gives the files that they came from. */
  load(doc: Doc): string[] {
    const updates = this.read()
    doc.transact(() => {
      for (const [file, update] of updates) {
        try {
          // A power cut can leave a new file empty.
          if (update.length) applyUpdate(doc, update)
        } catch (cause) {
          throw new Error(`${file} is damaged. Restore it, or move it away.`, { cause })
        }
      }
    })
    this.unfolded = updates.size
    return [...updates.keys()]
  }

  add(update: Uint8Array) {
    this.write(update, { fsync: false })
    if (++this.unfolded >= FOLD_AFTER) this.fold()
  }

  /** Replaces the files by one. They are read afresh, since other servers add some too. */
  private fold() {
    const doc = new Doc()
    const files = this.load(doc)
    this.write(encodeStateAsUpdate(doc), { fsync: true })
    for (const file of files) rmSync(file, { force: true })
    this.unfolded = 1
  }

  private write(update: Uint8Array, options: { fsync: boolean }) {
    const file = join(this.path, `${Date.now()}-${randomUUID()}${SUFFIX}`)
    writeFileAtomic.sync(file, Buffer.from(update), options)
  }

  private read(): Map<string, Uint8Array> {
    const names = readdirSync(this.path).filter((name) => name.endsWith(SUFFIX))
    const files = names.sort().map((name) => join(this.path, name))
    try {
      return new Map(files.map((file) => [file, readFileSync(file)]))
    } catch (error) {
      // Another server has just folded them.
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return this.read()
      throw error
    }
  }
}
