import { VarveError } from '@varve/collections/protocol'
import { createReadable } from '../store/readable'
import type { Commit, Cursor } from '../store/types'
import type { Snapshot } from '../value/types'
import { itemsOf } from './ledger'
import { isPassedOver, replay } from './replay'
import { StepTree, type Step } from './tree'
import type { History, HistoryEntry, HistoryOptions, HistoryState } from './types'

export function createHistory<T>(
  source: Cursor<T>,
  { limit = 1000, mergeWithin = 0, onConflict = (error) => console.warn(error) }: HistoryOptions<T> = {},
): History<T> {
  let nextId = 0
  const plant = () =>
    new StepTree<T>(
      { id: nextId++, parent: undefined, label: undefined, args: undefined, time: Date.now(), state: source.get() },
      limit,
    )
  let tree = plant()
  let group: { label: string | undefined; open: number; started: boolean } | undefined
  let mergeable = false
  let ignoring = 0
  let own: { args: unknown[]; land(): void } | undefined
  let value: HistoryState<T> | undefined
  let notify: (() => void) | undefined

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

  function describe(): HistoryState<T> {
    const ledger = tree.entries
    let entries: readonly HistoryEntry<T>[] | undefined
    return Object.freeze({
      canUndo: !!undoTarget(),
      canRedo: !!redoTarget(),
      current: tree.current.entry.id,
      get entries() {
        return (entries ??= Object.freeze(itemsOf(ledger)))
      },
    })
  }

  function publish() {
    value = undefined
    notify?.()
  }

  function record({ state, previous, label, args, origin }: Commit<T>) {
    if (own && args === own.args) return own.land()
    if (origin || ignoring) return
    const last = tree.current.entry
    const time = Date.now()
    const joins = group ? group.started : mergeable && label === last.label && time - last.time <= mergeWithin
    if (group) {
      label = joins ? last.label : (group.label ?? label)
      args = undefined
      group.started = true
    }
    mergeable = !group && mergeWithin > 0
    if (joins) tree.extend({ id: last.id, parent: last.parent, label, args, time, state }, previous)
    else tree.add({ id: nextId++, parent: last.id, label, args, time, state }, previous)
    publish()
  }

  function move(target: Step<T> | undefined, label: string): boolean {
    if (!target || target === tree.current) return false
    group = undefined
    mergeable = false
    const route = tree.route(target)
    const { state, crossed, conflicts } = replay(route, source.get())
    if (conflicts.length) {
      for (const [step] of conflicts) step.stale = true
      publish()
      for (const [step, { reason }] of conflicts) {
        onConflict(new VarveError('stale-step', `Cannot ${label}: the value ${reason}.`), step.entry)
      }
      return false
    }
    const write = (own = {
      args: [target.entry.id],
      land() {
        own = undefined
        tree.follow(route)
        for (const [step, states] of crossed) Object.assign(step, { states, stale: false })
        publish()
      },
    })
    source.set(state as Snapshot<T>, { label, args: write.args })
    if (own === write) write.land()
    return true
  }

  function clear() {
    tree = plant()
    group = undefined
    mergeable = false
    publish()
  }

  const stop = source.onCommit(record)
  return {
    ...createReadable(
      () => (value ??= describe()),
      (listener: () => void) => {
        notify = listener
        return () => (notify = undefined)
      },
    ),
    undo: () => move(undoTarget(), 'undo'),
    redo: () => move(redoTarget(), 'redo'),
    goto(id) {
      const target = tree.find(id)
      if (!target) throw new RangeError(`history.goto: there is no entry with the id ${id}.`)
      return move(target, 'goto')
    },
    group(label) {
      const joined = (group ??= { label, open: 0, started: false })
      joined.open++
      let ended = false
      return () => {
        if (!ended && !--joined.open && group === joined) group = undefined
        ended = true
      }
    },
    ignore(run) {
      ignoring++
      try {
        return run()
      } finally {
        ignoring--
      }
    },
    clear,
    dispose() {
      stop()
      clear()
    },
  }
}
