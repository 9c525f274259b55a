// An id is `<author>-<count>`, and perhaps `-<twin>`.
// A state lists the latest id of each author that it has changes from,
// which is a version vector: any tab can tell whether a write of its own is part of it.
const MAX_AUTHORS = 16

/** A state's id, which is empty for the defaults, and the latest ids of its other authors. */
export interface Lineage {
  readonly id: string
  readonly after: readonly string[]
}

const authorOf = (id: string) => id.split('-')[0]
const countOf = (id: string) => Number(id.split('-')[1])

export const idsOf = ({ id, after }: Lineage) => (id ? [...after, id] : after)

/** Makes the ids of a new author. */
export function newAuthor(): () => string {
  // React Native has no `crypto`. A name need only differ from those of a few other tabs.
  const bytes = Uint8Array.from({ length: 10 }, () => Math.random() * 256)
  ;(globalThis.crypto as Crypto | undefined)?.getRandomValues?.(bytes)
  const author = Array.from(bytes, (byte) => (byte % 32).toString(32)).join('')
  let count = 0
  return () => `${author}-${++count}`
}

/** The lineage of the state that the write `id` makes of `base`. */
export function extend(base: Lineage, id: string): Lineage {
  const others = idsOf(base).filter((other) => authorOf(other) !== authorOf(id))
  return { id, after: others.slice(1 - MAX_AUTHORS) }
}

/** Whether a state has any change from the author of `id`. */
export const knowsAuthor = (state: Lineage, id: string) =>
  idsOf(state).some((known) => authorOf(known) === authorOf(id))

/** Whether a state has the write `id`, or a later one from the same author. */
export const covers = (state: Lineage, id: string) =>
  idsOf(state).some((known) => authorOf(known) === authorOf(id) && countOf(known) >= countOf(id))

/** Whether a state is known to have been begun anew, with nothing of `other` in it. */
export const isUnrelated = (state: Lineage, other: Lineage) =>
  idsOf(state).length < MAX_AUTHORS && !idsOf(other).some((id) => knowsAuthor(state, id))
