// The options `pick` and `omit`: which part of a value is saved.
import { diff } from '@varve/core'
import {
  emptyLike,
  inDevelopment,
  isObject,
  openContainer,
  refuse,
  showKeys,
} from '@varve/core/internal'
import { keyed, type Path } from './values'

/** The listed paths by their first key. `true` stands where one ends. */
type Tree = Map<unknown, Tree | true>

export interface Selection {
  /** The saved part of a value. It is `previous` itself if that is the same part. */
  take(value: unknown, previous?: unknown): unknown
  /** `value` with another saved part. */
  put(value: unknown, part: unknown): unknown
  /** Whether any of what lies at a path is saved. */
  readonly reaches: (path: readonly unknown[]) => boolean
}

const ABSENT = Symbol()

function treeOf(option: string, list: readonly unknown[] | undefined): Tree | undefined {
  if (list === undefined) return undefined
  const fault = `persist: ${option} must be a list of keys, or of paths such as ['user', 'name'].`
  if (!Array.isArray(list)) refuse(fault)
  const tree: Tree = new Map()
  for (const entry of list) {
    const path: unknown[] = Array.isArray(entry) ? entry : [entry]
    if (!path.length || path.some((key) => key === undefined || isObject(key))) refuse(fault)
    path.reduce<Tree | true>((node, key, depth) => {
      if (node === true) return node
      node.set(key, depth === path.length - 1 || (node.get(key) ?? new Map()))
      return node.get(key)!
    }, tree)
  }
  return tree
}

function entryOf(value: unknown, key: unknown): unknown {
  const contents = keyed(value)
  return contents?.has(key) ? contents.get(key) : ABSENT
}

/** `target` with what `choose` gives for each key of the tree. Only a record or a map changes. */
function rewrite(
  target: unknown,
  tree: Tree,
  choose: (key: unknown, below: Tree | true, own: unknown) => unknown,
): unknown {
  let copy: ReturnType<typeof openContainer>
  for (const [key, below] of keyed(target) ? tree : []) {
    const own = entryOf(target, key)
    const chosen = choose(key, below, own)
    if (Object.is(own, chosen)) continue
    copy ??= openContainer(target)!
    if (chosen === ABSENT) copy.remove(key)
    else if (own === ABSENT) copy.insert(key, chosen)
    else copy.set(key, chosen)
  }
  return copy ? copy.finish() : target
}

/** `target` with the listed entries as `source` has them or lacks them, where it has their parents. */
const withOmitted = (target: unknown, source: unknown, tree: Tree): unknown =>
  rewrite(target, tree, (key, below, own) =>
    below === true ? entryOf(source, key) : withOmitted(own, entryOf(source, key), below),
  )

/** The same, but a parent is made where `target` lacks it, and is cleared where `source` has `null`. */
function withPicked(target: unknown, source: unknown, tree: Tree): unknown {
  if (source == null) return source
  const start = keyed(target) || !keyed(source) ? target : emptyLike(source)
  const result = rewrite(start, tree, (key, below, own) =>
    below === true ? entryOf(source, key) : withPicked(own, entryOf(source, key), below),
  )
  return result === start && target === ABSENT ? ABSENT : result
}

/** Whether two parts that were taken along these trees hold the very same entries. */
function isSame(a: unknown, b: unknown, trees: (Tree | true | undefined)[]): boolean {
  if (Object.is(a, b)) return true
  const [first, second] = [keyed(a), keyed(b)]
  const nodes = trees.filter((tree) => tree instanceof Map)
  if (!nodes.length || !first || first.name !== second?.name || first.size !== second.size) {
    return false
  }
  if (first.kind === 'map') return !diff(a, b).length
  return Object.keys(a as object).every((key) => {
    const below = nodes.map((node) => node.get(key) ?? node.get(Number(key)))
    return second.has(key) && isSame(first.get(key), second.get(key), below)
  })
}

/** Warns of listed paths that cannot be followed, and so leave in what they were to take out. */
function checkOmitted(
  value: unknown,
  tree: Tree,
  warn: (message: string) => void,
  path: Path = [],
) {
  for (const [key, below] of isObject(value) ? tree : []) {
    const own = entryOf(value, key)
    const start = `persist: omit does not leave out state${showKeys([...path, key])}`
    if (!keyed(value)) warn(`${start}: a path leads only through plain objects and maps.`)
    else if (below !== true) checkOmitted(own, below, warn, [...path, key])
    else if (
      own === ABSENT &&
      typeof key === 'string' &&
      entryOf(value, key.split('.')[0]) !== ABSENT
    ) {
      warn(`${start}: write a path as a list, such as ['user', 'token'].`)
    }
  }
}

/** What a tree lists at a path: all, a part or nothing. */
const listedAt = (tree: Tree | undefined, path: readonly unknown[]) =>
  path.reduce<Tree | true | undefined>(
    (node, key) => (node instanceof Map ? node.get(key) : node),
    tree,
  )

export function selectionOf(pick?: readonly unknown[], omit?: readonly unknown[]): Selection {
  const [picked, omitted] = [treeOf('pick', pick), treeOf('omit', omit)]
  return {
    take(value, previous) {
      if (picked) value = withPicked(undefined, value, picked)
      if (omitted) {
        inDevelopment((warn) => checkOmitted(value, omitted, warn))
        value = withOmitted(value, ABSENT, omitted)
      }
      return isSame(value, previous, [picked, omitted]) ? previous : value
    },
    put(value, part) {
      if (picked) part = withPicked(value, part, picked)
      if (omitted) part = withOmitted(part, value, omitted)
      return isSame(part, value, [picked, omitted]) ? value : part
    },
    reaches: (path) => (!picked || !!listedAt(picked, path)) && listedAt(omitted, path) !== true,
  }
}
