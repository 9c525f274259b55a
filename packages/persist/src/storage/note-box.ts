import type { PersistStorage, StorageRecord } from './types'

/** What a page left when it went away. */
export interface LeftRecord extends StorageRecord {
  discard(): void
}

/** Where a page can leave a parting note at the last moment. */
export interface NoteBox {
  /** Leaves the note if the page goes away before the returned function is called. */
  hold(key: string, note: StorageRecord): () => void
  /** The notes of other pages. */
  find(key: string): LeftRecord[]
}

/** The box is on `append`, so that no text gets past a wrapper that rewrites or encrypts records. */
export const NOTE_BOX = Symbol.for('varve.noteBox')

export const noteBoxOf = ({ append }: PersistStorage) =>
  (append as { [NOTE_BOX]?: NoteBox } | undefined)?.[NOTE_BOX]
