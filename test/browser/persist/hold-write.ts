/** A text of this length is a part of a checkpoint, in the pages that use this. */
const PART = 40_000

/**
 * Stops the next checkpoint halfway: some of its rows are added, and its transaction stays open.
 * Calls back once the browser has those rows.
 */
export function holdNextCheckpoint(onHeld: () => void) {
  const { add } = IDBObjectStore.prototype
  const parts = new WeakMap<IDBTransaction, number>()
  IDBObjectStore.prototype.add = function (row) {
    const request = add.call(this, row)
    if (row.text.length < PART) return request
    parts.set(this.transaction, (parts.get(this.transaction) ?? 0) + 1)
    if (parts.get(this.transaction) < 2) return request
    const keepOpen = () => void (this.count().onsuccess = keepOpen)
    request.onsuccess = () => (keepOpen(), onHeld())
    return {} as IDBRequest
  }
}
