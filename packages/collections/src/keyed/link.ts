// Maps that are derived from one another must hand out one draft for a value that they share. A key
// names the same value in all of them, until one of them stores another there. So the family keeps
// its drafts by key, and a map that stores a value gives that key a cell of its own.

import type { DraftAccess, DraftLink } from '../protocol/draft-access'
import type { AnyMap } from './map'

type Access = DraftAccess<AnyMap>

interface Cell {
  draft?: DraftAccess
}

interface Family {
  /** A handle of the maps' own class, which therefore agrees with them on which keys are equal. */
  readonly cells: AnyMap
  /** The keys whose values have been drafted, in order. */
  readonly drafted: unknown[]
}

class MapLink implements DraftLink {
  constructor(
    readonly access: Access,
    readonly derived: boolean,
    readonly family: Family,
    /** The cells of the keys that were stored since the family began. Derivations inherit them. */
    public ownCells: AnyMap,
    /** How many of the family's drafts have been looked for here. */
    public seen: number,
  ) {}

  #cellAt(key: unknown) {
    return (this.ownCells.get(key) ?? this.family.cells.get(key)) as Cell | undefined
  }

  find(key: unknown) {
    return this.#cellAt(key)?.draft
  }

  add(key: unknown, draft: DraftAccess) {
    const cell = this.#cellAt(key)
    if (cell) cell.draft = draft
    else this.family.cells.set(key, { draft })
    this.family.drafted.push(key)
  }

  catchUp() {
    const { drafted } = this.family
    const contents = this.access.peek()
    const { seen } = this
    this.seen = drafted.length
    // Goes through the map or through the new drafts, whichever are fewer.
    for (const key of contents.size < drafted.length - seen
      ? contents.keys()
      : drafted.slice(seen)) {
      const child = this.find(key)
      if (child) this.access.adopt(key, child)
    }
  }

  /** A value stays under its key, wherever that moves. */
  beforeWrite() {}

  beforeWriteAt(key: unknown) {
    this.ownCells = this.ownCells.set(key, {})
  }
}

function startFamily(access: Access) {
  const none = access.base.snapshot().clear()
  return new MapLink(access, false, { cells: none.edit(), drafted: [] }, none, 0)
}

/**
 * Drafts the map that `make` derives from the contents. It shares the drafts of the source's values,
 * except at `storedKeys`, which hold values from elsewhere.
 */
export function deriveMap(
  access: Access,
  make: (contents: AnyMap) => AnyMap,
  storedKeys?: unknown[],
): AnyMap {
  const contents = access.read()
  const { family, ownCells, seen } = (access.link ??= startFamily(access)) as MapLink
  const derived = access.derive(make(contents), !storedKeys)
  const cells = storedKeys ? ownCells.merge(storedKeys.map((key) => [key, {}])) : ownCells
  derived.link = new MapLink(derived, true, family, cells, seen)
  return derived.draft
}
