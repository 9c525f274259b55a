/** One piece of stored text: a checkpoint of the whole state, or a change to it. */
export interface StorageRecord {
  /** A short name for the record. Only a storage that has `append` needs to keep it. */
  readonly id: string
  readonly text: string
}

/**
 * Keeps a list of texts under each key. A method may answer at once or with a promise. One that
 * writes is all or nothing, answers when the data is durable, and throws if it fails.
 */
export interface PersistStorage {
  /**
   * The texts under a key, oldest first, or `undefined` if there are none. A storage that has
   * `append` may be given `after`: then the texts that follow that id, or `undefined` if it is gone.
   */
  read(
    key: string,
    after?: string,
  ): readonly string[] | undefined | PromiseLike<readonly string[] | undefined>
  /**
   * Replaces all that is under a key with one record. Given `last`, a storage that has `append`
   * first checks that the newest record has that id (`null`: that there is none). If not, it
   * changes nothing and answers `false`.
   */
  write(
    key: string,
    record: StorageRecord,
    last?: string | null,
  ): boolean | void | PromiseLike<boolean | void>
  /** Adds a record after the others. Without this method, every save writes the whole state. */
  append?(key: string, record: StorageRecord): void | PromiseLike<void>
  /** Deletes all that is under a key. */
  remove(key: string): void | PromiseLike<void>
  /** Calls the listener when someone else has written to a key. Returns the function that stops. */
  watch?(key: string, listener: () => void): () => void
}
