// A link that has edited many rows in place says which, so that later links need not search for them.
import type { Run } from '../align/runs'

/** For fewer, the search costs less than the note. */
export const WORTH_NOTING = 8

interface Note {
  /** Stands for the version, which a later note must not keep alive. */
  readonly token: object
  readonly previous?: object
  readonly runs?: Run[]
}

const notes = /* @__PURE__ */ new WeakMap<object, Note>()

/** Each run has one row on each side, with one key and two values. */
export function noteEdits(before: object, after: object, runs: Run[]) {
  if (before === after) return
  const token = notes.get(before)?.token ?? {}
  if (!notes.has(before)) notes.set(before, { token })
  notes.set(after, { token: {}, previous: token, runs })
}

export function knownEdits(before: object, after: object): Run[] | undefined {
  const note = notes.get(after)
  return note?.previous && note.previous === notes.get(before)?.token ? note.runs : undefined
}
