/**
 * One step of a change. Patches apply in order, so a path speaks of the value as the patches before
 * it left it. A path holds property names, indexes, map keys and, last, perhaps a set's member.
 */
export type Patch =
  | {
      /** Inserts into a sequence, shifting later items, or adds a key or a member. */
      readonly op: 'add'
      readonly path: readonly unknown[]
      readonly value: unknown
      /** The position in an insertion-ordered map or set, where that is not the end. */
      readonly index?: number
      /** Where in its set the member is, for `toJsonPatch`. `applyPatches` does not need it. */
      readonly position?: number
    }
  | {
      /** Takes out an item, shifting later ones, or a key or a member. */
      readonly op: 'remove'
      readonly path: readonly unknown[]
      /** Where in its set the member is, for `toJsonPatch`. `applyPatches` does not need it. */
      readonly position?: number
    }
  | {
      /** Replaces a value that exists. The empty path replaces the whole. */
      readonly op: 'replace'
      readonly path: readonly unknown[]
      readonly value: unknown
    }

/** Takes the value at `from` out, and then adds it at `path`, which speaks of what is left. */
export interface MovePatch {
  readonly op: 'move'
  readonly from: readonly unknown[]
  readonly path: readonly unknown[]
  /** The position in an insertion-ordered map. The default is the end. */
  readonly index?: number
}
