import { refuse, VarveError, warnOfUnknownOptions } from '@varve/collections/protocol'
import { identityOf } from '../merge/identity'
import { checkCursor } from '../store/inside'
import { createReadable } from '../store/readable'
import { onRestart } from '../store/restart'
import type { Commit, Cursor } from '../store/types'
import { readPath, showPath, type Path } from '../value/path'
import { CommitFilter } from './commits'
import { itemsOf } from './ledger'
import { isPassedOver, replay } from './replay'
import { Restorer } from './restore'
import { retract, RETRACTIONS, type RetractableInfo } from './retract'
import { HISTORY_INSIDE, type HistoryInside } from './saved-steps'
import { createSignal } from './signal'
import { StepTree, type Step } from './tree'
import type { History, HistoryEntry, HistoryOptions, HistoryState } from './types'

function checkOptions(limit: number, mergeWithin: number) {
  if (limit !== Infinity && !(Number.isInteger(limit) && limit >= 1)) {
    refuse(`createHistory: limit is ${limit}, but must be a whole number from 1 up, or Infinity.`)
  }
  if (typeof mergeWithin !== 'number' || !(mergeWithin >= 0)) {
    refuse(`createHistory: mergeWithin is ${mergeWithin}, but must be a number of milliseconds.`)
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
 *
 * @example
 * const store = createStore({ title: 'Draft' })
 * const history = createHistory(store)
 * store.at('title').set('Final')
 * history.undo()
 * store.get() // { title: 'Draft' }
 */
export function createHistory<T>(source: Cursor<T>, options: HistoryOptions<T> = {}): History<T> {
  checkCursor('createHistory', source)
  const { limit = 1000, mergeWithin = 0, onConflict = (error) => console.warn(error) } = options
  checkOptions(limit, mergeWithin)
  warnOfUnknownOptions('createHistory', options, ['limit', 'mergeWithin', 'onConflict', 'restore'])
  const identity = identityOf({ rowId: source.root.rowId })
  const restorer = options.restore && new Restorer(source, options.restore, identity)
  // The restored cursor may lie outside the source, so then it takes the whole store to hear of both.
  const heard = (restorer ? source.root : source) as Cursor<unknown>
  const valueIn = (state: unknown) => (restorer ? readPath(state, source.path) : state)
  let nextId = 0
  let tree = plant()
  let value: HistoryState<T> | undefined
  let initial: HistoryState<T> | undefined
  let group:
    { label: string | undefined; open: number; started: boolean; restored?: [unknown] } | undefined
  /** Whether the current step was the last thing to happen, and so may take in more writes. */
  let mergeable = false
  /** What to do when one of our own writes is reported, by the `args` that it carries. */
  const ownWrites = new WeakMap<object, () => void>()
  const signal = createSignal(source.root)
  const commits = new CommitFilter(heard, hear)
  const stops = [source, options.restore].map((part) => part && onRestart(part, () => clear))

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

  function hear(commit: Commit<unknown>, ignored: boolean) {
    const land = commit.args && ownWrites.get(commit.args)
    if (land) land()
    else if (!ignored) (restorer ? recordWithRestored : record)(commit)
    else if (commit.origin === 'travel' && value) {
      // A jump can bring back the very state from which a stale step applies again.
      const same = value.canUndo === !!undoTarget() && value.canRedo === !!redoTarget()
      if (!same) changed(signal.withCommit)
    }
  }

  function recordWithRestored(commit: Commit<unknown>) {
    const [before, after] = [commit.previous, commit.state].map((root) => restorer!.valueIn(root))
    if (group) group.restored ??= [before]
    if (!restorer!.isAlone(valueIn(commit.previous), valueIn(commit.state))) record(commit)
    else if (!group?.started) return
    const step = tree.current
    step.restored = [(step.restored ?? group?.restored ?? [before])[0], after]
  }

  function record(commit: Commit<unknown> & RetractableInfo) {
    let { label, args } = commit
    const [previous, state] = [
      valueIn(commit.previous),
      valueIn(commit.state) as HistoryEntry<T>['state'],
    ]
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
    commit[RETRACTIONS]?.add(retractionOf(tree.current, [previous, state]))
    changed(signal.withCommit)
  }

  function retractionOf(step: Step<T>, write: unknown[]) {
    ;(step.retractable ??= []).push(write)
    return (from: unknown, to: unknown) => {
      const { current } = tree
      retract(tree, identity, step, write, [readPath(from, source.path), readPath(to, source.path)])
      if (tree.current !== current) {
        mergeable = false
        if (group) group.started = false
      }
      changed(signal.now)
    }
  }

  function report(method: string, { entry }: Step<T>, path: Path, reason: string) {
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
    const { state, restored, crossed, conflicts } = replay(route, source.get(), identity, restorer)
    // This is also the way out of a group whose end never came.
    group = undefined
    mergeable = false
    if (conflicts.length) {
      for (const [step] of conflicts) step.stale = true
      changed(signal.now)
      for (const [step, { path, kept }] of conflicts) {
        report(method, step, path, `has been ${kept === undefined ? 'removed' : 'changed'} since`)
      }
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
    try {
      const next = restorer ? restored && restorer.stateWith(state, ...restored) : state
      if ((restorer && !restored) || Object.is(next, heard.get())) land(signal.now)
      else {
        ownWrites.set(args, land)
        heard.set(next, { label: method, args })
      }
    } catch (error) {
      if (landed || !isUnwritable(error)) throw error
      report(method, route[0]![0], [], 'no longer exists')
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

  const inside: HistoryInside<T> = {
    source,
    tree: () => tree,
    replant(state, fill) {
      fill((tree = plant(nextId++, state as never)), () => nextId++)
      mergeable = false
      if (group) group.started = false
      changed(signal.now)
    },
  }

  return {
    ...createReadable(get, signal.watch, getInitial),
    ...{ [HISTORY_INSIDE]: inside },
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
      for (const stop of stops) stop?.()
      clear()
    },
  }
}
