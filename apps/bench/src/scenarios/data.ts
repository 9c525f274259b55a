export interface Row {
  id: number
  name: string
  score: number
  active: boolean
}

const SCORES = 1_000_000

/** Seeded whole numbers from 0 up to a bound (xorshift), the same in every process. */
export function random(seed = 1) {
  // A typed array holds the state without boxing it.
  const state = Int32Array.of(Math.imul(seed, 0x9e3779b1))
  return (bound: number) => {
    let x = state[0]!
    x ^= x << 13
    x ^= x >>> 17
    x ^= x << 5
    state[0] = x
    return (x >>> 2) % bound
  }
}

export function times<T>(count: number, make: (index: number) => T): T[] {
  const items: T[] = []
  for (let i = 0; i < count; i++) items.push(make(i))
  return items
}

export const numbers = (size: number) => times(size, (i) => i)

export function shuffled<T>(items: T[]): T[] {
  const pick = random(3)
  for (let i = items.length - 1; i > 0; i--) {
    const j = pick(i + 1)
    ;[items[i], items[j]] = [items[j]!, items[i]!]
  }
  return items
}

/** A row's id is its index, and the even rows are active. */
export function makeRows(size: number): Row[] {
  const pick = random(2)
  return times(size, (id) => ({ id, name: `Row ${id}`, score: pick(SCORES), active: id % 2 === 0 }))
}

/** Always another score, and far enough away to move the row in a sorted view. */
export const nextScore = (score: number) => (score + 618_033) % SCORES

export const rescored = (row: Row): Row => ({ ...row, score: nextScore(row.score) })

/** Picks seeded indexes among every `stride`th row. */
export function rowPicker(size: number, stride = 1) {
  const pick = random()
  const choices = size / stride
  return () => pick(choices) * stride
}

export const idsAndScores = (rows: Iterable<Pick<Row, 'id' | 'score'>>) =>
  Array.from(rows, (row) => [row.id, row.score])

export const byScore = (a: { score: number }, b: { score: number }) => a.score - b.score

export const smallState = () => ({
  user: { name: 'Ada', settings: { theme: 'dark', zoom: 1 } },
  route: { path: '/', query: '' },
  online: true,
})

export const entityKey = (id: number) => `id-${id}`

export const makeEntities = (size: number) =>
  makeRows(size).map((row): [string, Row] => [entityKey(row.id), row])

/** The rows, and the rows with nine in ten changed. */
export function twoVersions(size: number): Row[][] {
  const rows = makeRows(size)
  return [rows, rows.map((row) => (row.id % 10 === 1 ? row : rescored(row)))]
}

/** Gives the items in turn, round and round. */
export function cycle<T>(items: readonly T[]) {
  let index = 0
  return () => items[(index = (index + 1) % items.length)]!
}

export const SCATTERED_EDITS = 1000
export const DIFFED_VERSIONS = 16
/** The subscribers and the undo limit of the whole path. */
export const WATCHED_ROWS = 1000
export const UNDO_LIMIT = 100
/** The step of a history whose state is compared. */
export const COMPARED_STEP = 100
