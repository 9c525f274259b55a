/** Nothing is vouched for. A walk at this level takes out drafts, and records nothing. */
export const UNCHECKED = 0
/** Known to hold no draft, handle or editable buffer. */
export const SEALED = 1
/** Sealed, and frozen as well. */
export const FROZEN = 2

/** How far a value has been checked on its way into a state. Each level includes those before it. */
export type Settled = typeof UNCHECKED | typeof SEALED | typeof FROZEN

/** Whether a walk at `level` can pass over what has been settled this far. */
export const suffices = (settled: number, level: Settled): boolean => settled >= (level || SEALED)

/**
 * The token that a tree node remembers. A writer changes nodes that carry its token in place and
 * copies any other. `settled` speaks for everything below each node that carries the token.
 */
export interface Owner {
  settled: Settled
}

/** What an edit writes with: a handle's token. A snapshot has none, so its edits copy their path. */
export type EditToken = Owner | undefined

export const newOwner = (): Owner => ({ settled: UNCHECKED })

/** Tokens that no writer holds, one for each level, for the nodes that `seal` has walked. */
export const RETIRED: readonly [Owner, Owner, Owner] = [
  { settled: UNCHECKED },
  { settled: SEALED },
  { settled: FROZEN },
]

/** Whether `seal` at this level can pass over a node with this token. */
export const isSettled = (owner: Owner, level: Settled): boolean => suffices(owner.settled, level)
