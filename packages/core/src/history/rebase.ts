/** Thrown where the present state no longer has what a step changed. */
export class Conflict {
  readonly path: unknown[] = []
  constructor(readonly reason: string) {}
}

/** Makes the change from `from` to `to` in `present`, keeping whatever else differs there. */
export function rebase(from: unknown, to: unknown, present: unknown): unknown {
  if (Object.is(from, present)) return to
  if (Object.is(from, to) || Object.is(to, present)) return present
  throw new Conflict('has been changed since')
}
