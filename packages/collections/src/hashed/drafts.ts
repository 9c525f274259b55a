import type { DraftAccess } from '../protocol/draft-access'

interface Positioned {
  has(key: unknown): boolean
  insert(index: number, key: unknown, value?: unknown): unknown
  move(key: unknown, index: number): unknown
}

/** The edits by position, on the draft of an ImmutableMap or an ImmutableSet. */
export const positionDrafts = {
  insert(access: DraftAccess<Positioned>, index: number, key: unknown, ...value: [unknown?]) {
    key = access.keyFor(key)
    // A key that is there already is refused, and must keep its draft.
    const handle = access.peek().has(key) ? access.write() : access.writeAt(key, [key, ...value])
    return handle.insert(index, key, ...value)
  },
  move: (access: DraftAccess<Positioned>, key: unknown, index: number) =>
    access.write().move(access.keyFor(key), index),
}
