/**
 * How far a value has been checked on its way into a state: 0 not at all, 1 it holds no draft,
 * handle or editable buffer, 2 it is frozen as well.
 */
export type Settled = 0 | 1 | 2

/**
 * The token that a tree node remembers. A writer changes nodes that carry its token in place and
 * copies any other. `settled` speaks for everything below each node that carries the token.
 */
export interface Owner {
  settled: Settled
}

export const newOwner = (): Owner => ({ settled: 0 })

/** Tokens that no writer holds, one for each level, for the nodes that `seal` has walked. */
export const RETIRED: readonly [Owner, Owner, Owner] = [
  { settled: 0 },
  { settled: 1 },
  { settled: 2 },
]

/** Whether `seal` at this level can pass over a node with this token. */
export const isSettled = (owner: Owner, level: Settled): boolean => owner.settled >= (level || 1)
