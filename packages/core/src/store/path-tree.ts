import { isObject, protocolOf, type Collection, type KeyWatch } from '@varve/collections/protocol'
import { readKey, type Path } from '../value/path'

/** Up to this many watched keys, reading each is cheaper than asking the collection what changed. */
const FEW_KEYS = 4

/** The watchers of one path, and the branches that lead to watchers of longer ones. */
export class PathTree<Watcher> {
  // Most paths have one watcher. A Set for it would be most of the memory, and of the time to reach it.
  #first: Watcher | undefined
  #later: Set<Watcher> | undefined
  branches: Map<unknown, PathTree<Watcher>> | undefined
  #keyWatch: KeyWatch | undefined

  isEmpty(): boolean {
    return !this.#first && !this.#later?.size && !this.branches?.size
  }

  /**
   * Returns the remover, which also frees the branches that nobody else needs. `value` is what the
   * next walk starts from, if that is known.
   */
  add(path: Path, watcher: Watcher, value?: unknown, depth = 0): () => void {
    if (depth === path.length) {
      if (this.#first || this.#later?.size) (this.#later ??= new Set()).add(watcher)
      else this.#first = watcher
      return () => {
        if (this.#first === watcher) this.#first = undefined
        else this.#later?.delete(watcher)
      }
    }
    const key = path[depth]
    const branches = (this.branches ??= new Map<unknown, PathTree<Watcher>>())
    if (!branches.size) this.#keyWatch = watchKeys(value)
    this.#keyWatch?.add(key)
    const branch = branches.get(key) ?? new PathTree()
    branches.set(key, branch)
    const remove = branch.add(path, watcher, readKey(value, key), depth + 1)
    return () => {
      remove()
      if (!branch.isEmpty() || branches.get(key) !== branch) return
      branches.delete(key)
      this.#keyWatch?.delete(key)
      if (!branches.size) this.#keyWatch = undefined
    }
  }

  /** Visits the watchers of each path whose value differs, and no branch in which none does. */
  walk(
    after: unknown,
    before: unknown,
    visit: (watcher: Watcher, after: unknown, before: unknown) => void,
  ) {
    if (Object.is(after, before)) return
    if (this.#first) visit(this.#first, after, before)
    if (this.#later) for (const watcher of this.#later) visit(watcher, after, before)
    const { branches } = this
    if (!branches?.size) return
    this.#keyWatch = watchKeys(after, this.#keyWatch)
    const keys =
      this.#keyWatch?.changed(after, before, branches) ?? changedKeys(after, before, branches.size)
    for (const key of keys ?? branches.keys()) {
      branches.get(key)?.walk(readKey(after, key), readKey(before, key), visit)
    }
  }
}

const watchKeys = (value: unknown, old?: KeyWatch) =>
  protocolOf(value)?.watchKeys?.(value as Collection, old)

/** The keys at which two collections may differ, if there are no more than `limit`. */
export function changedKeys(a: unknown, b: unknown, limit: number): Set<unknown> | undefined {
  const protocol = limit > FEW_KEYS && protocolOf(a)
  if (!protocol || !protocol.mismatches || protocol !== protocolOf(b)) return undefined
  // An order can take two different keys for one, and the branches are found by identity.
  const { sorted } = protocol
  if (sorted && (protocol.orderOf?.(a as Collection) || protocol.orderOf?.(b as Collection))) {
    return undefined
  }
  const keys = new Set<unknown>()
  const gaveUp = protocol.mismatches(
    a as Collection,
    b as Collection,
    (key) => keys.add(key).size > limit || (!!sorted && isObject(key)),
  )
  return gaveUp ? undefined : keys
}
