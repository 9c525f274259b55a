import { PathTree } from '../store/path-tree'
import type { Store } from '../store/types'
import type { Link } from '../view/link'
import type { Place } from './place'
import { hasOtherStates, haveSameInputs, isCursor, versionOf, type Version } from './values'

/** The watchers of one computation, which is itself watched at the paths that it reads. */
class Group<Watcher> {
  readonly all = new Set<Watcher>()
  readonly byPath = new PathTree<Watcher>()
  readonly removers: (() => void)[] = []

  /** `shape` has a version's inputs but not their values, which would keep old states alive. */
  constructor(
    readonly link: Link,
    readonly shape: Version,
  ) {}
}

/** Watchers of places that depend on one store. It finds those that any two states set apart. */
export class Watchers<Watcher> {
  readonly #byPath = new PathTree<Watcher | Group<Watcher>>()
  readonly #groups = new WeakMap<Link, Set<Group<Watcher>>>()

  constructor(private readonly store: Store<unknown>) {}

  /** For a computation, `version` tells which paths it reads. Returns the remover. */
  add({ link, path }: Place, version: Version | undefined, watcher: Watcher): () => void {
    if (!link) return this.#byPath.add(path, watcher)
    const groups = this.#groups.get(link) ?? new Set()
    const group =
      [...groups].find(({ shape }) => haveSameInputs(shape, version!)) ?? this.#open(link, version!)
    this.#groups.set(link, groups.add(group))
    group.all.add(watcher)
    const remove = group.byPath.add(path, watcher)
    return () => {
      remove()
      group.all.delete(watcher)
      if (group.all.size) return
      groups.delete(group)
      for (const removeGroup of group.removers) removeGroup()
    }
  }

  /** The watchers whose value may differ between two states. It costs what differs. */
  between(a: unknown, b: unknown): Watcher[] {
    const found: Watcher[] = []
    const groups = new Set<Group<Watcher>>()
    this.#byPath.walk(a, b, (each) => (each instanceof Group ? groups.add(each) : found.push(each)))
    const note = (watcher: Watcher) => found.push(watcher)
    for (const group of groups) {
      const values = this.#valuesOf(group, [a, b])
      if (values) group.byPath.walk(values[0], values[1], note)
      else group.all.forEach(note)
    }
    return found
  }

  #open(link: Link, { inputs }: Version): Group<Watcher> {
    const shape = { inputs: new Map([...inputs.keys()].map((input) => [input, undefined])) }
    const group = new Group<Watcher>(link, shape)
    for (const input of inputs.keys()) {
      if (isCursor(input) && input.root === this.store) {
        group.removers.push(this.#byPath.add(input.path, group))
      }
    }
    return group
  }

  /** A computation's value in each state, unless comparing those would not tell the whole story. */
  #valuesOf({ link, shape }: Group<Watcher>, states: unknown[]): unknown[] | undefined {
    const { store } = this
    for (const input of shape.inputs.keys()) {
      if (isCursor(input) && input.root !== store && hasOtherStates(input.root)) return undefined
    }
    const versions = states.map((state) =>
      versionOf(link, (each) => (each === store ? state : each.get())),
    )
    const isPlain = versions.every((each) => !each.failure && haveSameInputs(each, shape))
    return isPlain ? versions.map(({ value }) => value) : undefined
  }
}
