import { VarveError } from '@varve/collections/protocol'
import { createReadable } from '../store/readable'
import type { Commit, Cursor } from '../store/types'
import { showPath } from '../value/path'
import type { Snapshot } from '../value/types'
import { CommitFilter } from './commits'
import { itemsOf } from './ledger'
import { Conflict } from './rebase'
import { isPassedOver, replay } from './replay'
import { createSignal } from './signal'
import { StepTree, type Step } from './tree'
import type { History, HistoryEntry, HistoryOptions, HistoryState } from './types'

function checkOptions(limit: number, mergeWithin: number) {
  const refuse = (message: string) => {
    throw new VarveError('invalid-argument', `createHistory: ${message}.`)
  }
  if (limit !== Infinity && !(Number.isInteger(limit) && limit >= 1)) {
    refuse(`limit is ${limit}, but must be a whole number from 1 up, or Infinity`)
  }
  if (typeof mergeWithin !== 'number' || !(mergeWithin >= 0)) {
    refuse(`mergeWithin is ${mergeWithin}, but must be a number of milliseconds`)
  }
}

/** Made apart from the history, so that an old value keeps alive nothing but its own entries. */
function describe<T>(tree: StepTree<T>, canUndo: boolean, canRedo: boolean): HistoryState<T> {
  const ledger = tree.entries
  let entries: readonly HistoryEntry<T>[] | undefined
  return Object.freeze({
    canUndo,
    canRedo,
    current: tree.current.entry.id,
    get entries() {
      return (entries ??= Object.freeze(itemsOf(ledger)))
    },
  })
}

// Not made in place, where it would keep a whole route alive for as long as anyone keeps the `args`.
const alreadyLanded = () => {}

const isUnwritable = (error: unknown) =>
  error instanceof RangeError || (error instanceof VarveError && error.code === 'missing-path')

/**
 * Records the commits of a store, or of one cursor, as steps that can be undone and redone. A
 * commit costs O(1), and a step keeps alive only what it changed.
 */
export function createHistory<T>(source: Cursor<T>, options: HistoryOptions<T> = {}): History<T> {
  const { limit = 1000, mergeWithin = 0, onConflict = (error) => console.warn(error) } = options
  checkOptions(limit, mergeWithin)
  let nextId = 0
  let tree = plant()
  let value: HistoryState<T> | undefined
  let initial: HistoryState<T> | undefined
  let group: { label: string | undefined; open: number; started: boolean } | undefined
  /** Whether the current step was the last thing to happen, and so may take in more writes. */
  let mergeable = false
  /** What to do when one of our own writes is reported, by the `args` that it carries. */
  const ownWrites = new WeakMap<object, () => void>()
  const signal = createSignal(source.root)
  const commits = new CommitFilter(source, hear)

  function plant(id = nextId++, state = source.get()) {
    const [time, none] = [Date.now(), undefined]
    return new StepTree<T>({ id, parent: none, label: none, args: none, time, state }, limit)
  }

  function changed(announce: () => void) {
    value = undefined
    announce()
  }

  function undoTarget() {
    for (let step = tree.current; step.parent; step = step.parent) {
      if (!isPassedOver(step, false, source.get())) return step.parent
    }
  }

  function redoTarget() {
    for (let step = tree.current.children?.at(-1); step; step = step.children?.at(-1)) {
      if (!isPassedOver(step, true, source.get())) return step
    }
  }

  function hear(commit: Commit<T>, ignored: boolean) {
    const land = commit.args && ownWrites.get(commit.args)
    if (land) land()
    else if (!ignored) record(commit)
    else if (commit.origin === 'travel' && value) {
      // A jump can bring back the very state from which a stale step applies again.
      const same = value.canUndo === !!undoTarget() && value.canRedo === !!redoTarget()
      if (!same) changed(signal.withCommit)
    }
  }

  function record({ state, previous, label, args }: Commit<T>) {
    const last = tree.current.entry
    const time = Date.now()
    let joins = mergeable && label === last.label && time - last.time <= mergeWithin
    if (group) {
      joins = group.started
      label = joins ? last.label : (group.label ?? label)
      args = undefined
      group.started = true
    }
    mergeable = !group && mergeWithin > 0
    if (joins) tree.extend({ id: last.id, parent: last.parent, label, args, time, state }, previous)
    else tree.add({ id: nextId++, parent: last.id, label, args, time, state }, previous)
    changed(signal.withCommit)
  }

  function report(method: string, { entry }: Step<T>, { path, reason }: Conflict) {
    const step = entry.label === undefined ? `Step ${entry.id}` : `The step "${entry.label}"`
    const place = showPath([...source.path, ...path])
    const message = `${step} no longer applies, so ${method} changed nothing: ${place} ${reason}.`
    onConflict(new VarveError('stale-step', message), entry)
  }

  function move(method: string, findTarget: () => Step<T> | undefined): boolean {
    commits.checkSettled(method)
    const target = findTarget()
    if (!target || target === tree.current) return false
    const route = tree.route(target)
    const { state, crossed, conflicts } = replay(route, source.get())
    // This is also the way out of a group whose end never came.
    group = undefined
    mergeable = false
    if (conflicts.length) {
      for (const [step] of conflicts) step.stale = true
      changed(signal.now)
      for (const [step, conflict] of conflicts) report(method, step, conflict)
      return false
    }

    // The position moves as the commit is reported, ahead of any write that answers it.
    let landed = false
    const land = (announce = signal.withCommit) => {
      ownWrites.set(args, alreadyLanded)
      landed = true
      tree.follow(route)
      for (const [step, states] of crossed) Object.assign(step, { states, stale: false })
      changed(announce)
    }
    const args = [target.entry.id]
    if (Object.is(state, source.get())) {
      land(signal.now)
      return true
    }
    ownWrites.set(args, land)
    try {
      source.set(state as Snapshot<T>, { label: method, args })
    } catch (error) {
      if (landed || !isUnwritable(error)) throw error
      report(method, route[0]![0], new Conflict([], 'no longer exists'))
      return false
    }
    if (!landed) land()
    return true
  }

  function clear() {
    commits.skipAllUnreported()
    tree = plant()
    group = undefined
    mergeable = false
    changed(signal.now)
  }

  const get = () => (value ??= describe(tree, !!undoTarget(), !!redoTarget()))
  const getInitial = () => (initial ??= describe(plant(0, source.getInitial()), false, false))

  return {
    ...createReadable(get, signal.watch, getInitial),
    undo: () => move('undo', undoTarget),
    redo: () => move('redo', redoTarget),
    goto: (id) => move('goto', () => tree.find(id)),
    group(label) {
      const joined = (group ??= { label, open: 0, started: false })
      let ended = false
      joined.open++
      return () => {
        if (!ended && !--joined.open && group === joined) group = undefined
        ended = true
      }
    },
    ignore: (run) => commits.ignore(run),
    clear,
    dispose() {
      commits.stop()
      signal.stop()
      clear()
    },
  }
}
