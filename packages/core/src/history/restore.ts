// The option `restore`: a part of the state, such as a selection, that follows the steps and makes none.
import { refuse, UNCHECKED } from '@varve/collections/protocol'
import type { Identity } from '../merge/identity'
import { match } from '../merge/match'
import { ABSENT } from '../merge/merger'
import type { Cursor } from '../store/types'
import { openContainer } from '../value/containers'
import { contentsOf } from '../value/contents'
import { sharedLayout } from '../value/layout'
import { isSameKey, readKey, startsWith, writePath, type Path } from '../value/path'

/** What `restore` needs of a cursor. */
export type Restorable = Pick<Cursor<unknown>, 'root' | 'path'>

function entryOf(parent: unknown, key: unknown): unknown {
  const contents = contentsOf(parent)
  return contents?.has(key) ? contents.get(key) : ABSENT
}

/** `parent` with a value at a path, or with none for `ABSENT`. Where the path ends early, `parent`. */
function withValue(parent: unknown, [key, ...rest]: Path, value: unknown): unknown {
  const before = entryOf(parent, key)
  const after = rest.length ? withValue(before, rest, value) : value
  const copy = Object.is(before, after) ? undefined : openContainer(parent)
  if (!copy || (copy.kind === 'sequence' && [before, after].includes(ABSENT))) return parent
  if (after === ABSENT) copy.remove(key)
  else if (before === ABSENT) copy.insert(key, after)
  else copy.set(key, after)
  return copy.finish()
}

export class Restorer {
  /** The path from the history's source to the restored value, if that lies inside it. */
  private readonly inner: Path | undefined

  constructor(
    private readonly source: Restorable,
    private readonly restored: Restorable,
    private readonly identity: Identity,
  ) {
    if (restored?.root !== source.root) {
      refuse("createHistory: restore must be a cursor into the history's own store.")
    }
    if (startsWith(source.path, restored.path)) {
      refuse('createHistory: restore covers all that the history records, which leaves no step.')
    }
    if (startsWith(restored.path, source.path)) this.inner = restored.path.slice(source.path.length)
  }

  /** The restored value in a state of the whole store. */
  valueIn(root: unknown): unknown {
    return this.restored.path.reduce(entryOf, root)
  }

  /** Whether two values of the source differ in nothing but the restored one. */
  isAlone(a: unknown, b: unknown): boolean {
    const { inner } = this
    if (!inner || Object.is(inner.reduce(entryOf, a), inner.reduce(entryOf, b)))
      return Object.is(a, b)
    return inner.every((key) => {
      const layout = sharedLayout(a, b)
      if (!layout) return false
      const { old, now, gaps } = match(this.identity, layout, a, b)
      ;[a, b] = [readKey(a, key), readKey(b, key)]
      if (layout === 'sequence' && gaps.length) return false
      return [...old, ...now].every((slot) => isSameKey(slot.key, key))
    })
  }

  /** A value of the source, with the restored value that `model` has, so that a merge sees no change. */
  align(value: unknown, model: unknown): unknown {
    const { inner } = this
    return inner ? withValue(value, inner, inner.reduce(entryOf, model)) : value
  }

  /** The state of the whole store, with these values for the source and for the restored cursor. */
  stateWith(value: unknown, restored: unknown): unknown {
    const { root, path } = this.source
    const state = writePath(root.get(), path, value, UNCHECKED, (copy) => copy)
    return withValue(state, this.restored.path, restored)
  }
}
