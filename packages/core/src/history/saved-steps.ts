// How `persist` reads a history's steps and gives it those of an earlier visit. Not public.
import type { Path } from '../value/path'
import type { Step, StepTree } from './tree'
import type { HistoryEntry } from './types'

/** A step, with no tie to a tree. `states` holds pairs, before and after. */
export interface SavedStep {
  readonly id: number
  readonly parent: number
  readonly label: string | undefined
  readonly time: number
  readonly states: readonly unknown[]
}

/** Steps, oldest first, and the id of the one that the history is at. */
export interface SavedSteps {
  readonly steps: readonly SavedStep[]
  readonly current: number
}

/** The inside of a history. */
export interface HistoryInside<T = unknown> {
  readonly source: { readonly root: unknown; readonly path: Path }
  tree(): StepTree<T>
  /** Starts a new tree from a state, lets `fill` add steps to it, and tells subscribers. */
  replant(state: unknown, fill: (tree: StepTree<T>, newId: () => number) => void): void
}

/** The key of a history's inside. It is registered, so that any copy of the package finds it. */
export const HISTORY_INSIDE: unique symbol = Symbol.for('varve.history')

export const insideOf = (history: unknown) =>
  (history as { [HISTORY_INSIDE]?: HistoryInside } | undefined)?.[HISTORY_INSIDE]

/** The steps as they are now. O(steps). */
export function readSteps(inside: HistoryInside): SavedSteps {
  const tree = inside.tree()
  const steps: SavedStep[] = []
  for (const { entry, parent, states } of tree.all()) {
    const { id, label, time } = entry
    if (parent) steps.push({ id, parent: parent.entry.id, label, time, states: states.slice() })
  }
  return { steps, current: tree.current.entry.id }
}

/**
 * Puts steps under those that the history has, with new ids. Those that do not hang together with
 * the current one are left out, and so are those that change nothing.
 */
export function loadSteps(inside: HistoryInside, earlier: SavedSteps) {
  const own = readSteps(inside)
  const start = earlier.steps[0]
  if (!start) return
  inside.replant(start.states[0], (tree, newId) => {
    for (const { steps, current } of [earlier, own]) {
      const parents = new Map(steps.map(({ id, parent }) => [id, parent]))
      let root = current
      while (parents.has(root)) root = parents.get(root)!
      const placed = new Map<number, Step<unknown>>([[root, tree.current]])
      for (const { id, parent, label, time, states } of steps) {
        const above = placed.get(parent)
        // The history's limit may have dropped it.
        if (!above || !tree.find(above.entry.id)) continue
        tree.current = above
        if (states.some((state) => !Object.is(state, states[0]))) {
          const entry = { id: newId(), parent: above.entry.id, label, args: undefined, time }
          tree.add({ ...entry, state: states.at(-1) } as HistoryEntry<unknown>, states[0])
          tree.current.states = states.slice()
        }
        placed.set(id, tree.current)
      }
      const target = placed.get(current)
      if (target && tree.find(target.entry.id)) tree.follow(tree.route(target))
    }
  })
}
