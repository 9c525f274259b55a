import { EMPTY_LEDGER, withItem, type Ledger } from './ledger'
import type { HistoryEntry } from './types'

/** An entry's place in the tree, and what it takes to cross it. */
export interface Step<T> {
  entry: HistoryEntry<T>
  parent: Step<T> | undefined
  /** The last is the one most recently visited. Above `current`, that one leads to it. */
  children: Step<T>[] | undefined
  /**
   * Pairs of states, before and after, in order. There is more than one pair where ignored writes
   * fell between the writes of a group.
   */
  states: unknown[]
  /** Set once the step has been reported as no longer applying. */
  stale: boolean
  /** The values of the `restore` cursor before and after the step. */
  restored?: [before: unknown, after: unknown]
  /** The pairs of states of those of its writes that may yet be retracted. */
  retractable?: unknown[][]
}

/** A step, and whether it is crossed forward (redone) or backward (undone). */
export type Crossing<T> = readonly [step: Step<T>, forward: boolean]

/** The branches of a history and the position among them. It knows nothing of a store. */
export class StepTree<T> {
  current: Step<T>
  entries: Ledger<HistoryEntry<T>> = EMPTY_LEDGER
  private root: Step<T>
  private readonly steps = new Map<number, Step<T>>()
  /** Where the last leaf was cut from, so that cutting a long branch does not descend it each time. */
  private cutFrom: Step<T> | undefined

  constructor(
    start: HistoryEntry<T>,
    private readonly limit: number,
  ) {
    this.root = this.current = this.create(start, undefined, [])
  }

  find(id: number): Step<T> | undefined {
    return this.steps.get(id)
  }

  /** The starting point and every step, oldest first. */
  all(): Iterable<Step<T>> {
    return this.steps.values()
  }

  /** Adds a step after the current one and moves to it. */
  add(entry: HistoryEntry<T>, before: unknown) {
    const parent = this.current
    this.current = this.create(entry, parent, [before, entry.state])
    // A literal has no spare capacity, and most steps never get a second child.
    if (parent.children) parent.children.push(this.current)
    else parent.children = [this.current]
    if (this.steps.size > this.limit + 1) this.dropOne()
  }

  /** Makes one more write part of the current step. */
  extend(entry: HistoryEntry<T>, before: unknown) {
    const { states } = this.current
    if (Object.is(states.at(-1), before)) states[states.length - 1] = entry.state
    else states.push(before, entry.state)
    this.setEntry(this.current, entry)
  }

  /** Gives a step's entry another state, unless the step has been dropped. */
  setState(step: Step<T>, state: unknown) {
    if (this.find(step.entry.id) !== step) return
    this.setEntry(step, { ...step.entry, state: state as HistoryEntry<T>['state'] })
  }

  /** Takes a step out, and hangs its children from its parent. The starting point stays. */
  remove(step: Step<T>) {
    const { parent, children = [] } = step
    if (!parent || this.find(step.entry.id) !== step) return
    parent.children!.splice(parent.children!.indexOf(step), 1, ...children)
    for (const child of children) {
      child.parent = parent
      this.setEntry(child, { ...child.entry, parent: parent.entry.id })
    }
    if (this.current === step) this.current = parent
    this.cutFrom = undefined
    this.forget(step)
  }

  /** The steps to cross from the current one to `target`: up to the fork, then down. */
  route(target: Step<T>): Crossing<T>[] {
    const up: Crossing<T>[] = []
    const down: Crossing<T>[] = []
    // A parent is older than its child, so the newer of the two ends cannot be the fork.
    for (let from = this.current; from !== target;) {
      if (from.entry.id > target.entry.id) {
        up.push([from, false])
        from = from.parent!
      } else {
        down.push([target, true])
        target = target.parent!
      }
    }
    return up.concat(down.reverse())
  }

  follow(route: readonly Crossing<T>[]) {
    this.cutFrom = undefined
    for (const [step, forward] of route) {
      this.current = forward ? step : step.parent!
      const siblings = step.parent!.children!
      siblings.push(...siblings.splice(siblings.lastIndexOf(step), 1))
    }
  }

  private create(entry: HistoryEntry<T>, parent: Step<T> | undefined, states: unknown[]) {
    const step: Step<T> = { entry, parent, children: undefined, states, stale: false }
    this.steps.set(entry.id, step)
    this.setEntry(step, entry)
    return step
  }

  private setEntry(step: Step<T>, entry: HistoryEntry<T>) {
    step.entry = Object.freeze(entry)
    this.entries = withItem(this.entries, entry.id, entry)
  }

  /** Drops the starting point, unless other branches hang from it: those go first, tip by tip. */
  private dropOne() {
    let dropped = this.root
    const branches = dropped.children!
    if (branches.length > 1) {
      dropped = this.cutFrom ?? dropped
      while (dropped.children?.length) dropped = dropped.children[0]!
      this.cutFrom = dropped.parent!
      this.cutFrom.children!.shift()
    } else {
      const root = (this.root = branches[0]!)
      root.parent = this.cutFrom = undefined
      root.states = []
      root.restored = root.retractable = undefined
      this.setEntry(root, { ...root.entry, parent: undefined })
    }
    this.forget(dropped)
  }

  private forget({ entry }: Step<T>) {
    this.steps.delete(entry.id)
    this.entries = withItem(this.entries, entry.id, undefined)
  }
}
