/** A patch as Immer's `produceWithPatches` emits it and its `applyPatches` accepts it. */
export interface ImmerPatch {
  op: 'add' | 'remove' | 'replace'
  path: (string | number)[]
  /** A removal has one only in a Set, where it is the member to remove. */
  value?: unknown
}
