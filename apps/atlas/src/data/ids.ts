// An id is a hexadecimal fraction, written as the digits after the point. There is always room
// for one between two others, so ids can ascend along the vector however rows are inserted. That
// lets a binary search find a row from its id, with no index to renumber.

/** The id of a row of the original data. */
export const idAt = (index: number) => (index + 1).toString(16).padStart(5, '0')

/** A new id between two others. A missing one stands for that end of the table. */
export function idBetween(low = '', high?: string): string {
  let id = ''
  for (;;) {
    const min = parseInt(low[id.length] ?? '0', 16)
    const max = high?.startsWith(id) ? parseInt(high[id.length] ?? '0', 16) : 16
    if (max - min > 1) return id + ((min + max) >> 1).toString(16) + randomDigits()
    id += min.toString(16)
  }
}

/** Keeps apart the ids of two tabs that insert at the same spot. */
const randomDigits = () =>
  Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => (byte % 16).toString(16)).join(
    '',
  )
