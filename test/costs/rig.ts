import { takeSteps } from './steps'
import { protocolOf } from '@varve/collections/protocol'
import { createHistory, createStore, diff, List, view } from 'varve'
import { persist } from 'varve/persist'
import { memoryLog } from '../../packages/persist/test/support'

// Drafts take other paths when they do not freeze.
const IN_PRODUCTION = { freeze: false }

function nodesOf(collection, other, known = new Set()) {
  const nodes = new Set(protocolOf(collection).chunks(collection, other))
  for (const node of nodes) {
    if (known.has(node)) nodes.delete(node)
    else if (node.height) node.items.forEach((child) => nodes.add(child))
  }
  return nodes
}

/** What an undo step keeps alive: the nodes of `after`, or a list's cells, that `before` lacks. */
function newNodes(before, after) {
  if (after === before) return 0
  const nodes = nodesOf(after, before, nodesOf(before, after))
  return after instanceof List ? ([...nodes][0]?.size ?? 0) : nodes.size
}

/** A store of one collection, with a subscriber, a view, a history and saving. */
export async function createRig(build, size) {
  const counts = { calls: 0, filtered: 0, woken: 0 }
  const counted =
    (callback) =>
    (...args) => (counts.calls++, callback(...args))
  const compare = counted((a, b) => a - b)
  const store = createStore({ rows: build(0, compare) }, IN_PRODUCTION)
  const rows = store.at('rows')
  const storage = memoryLog()
  const onError = (error) => {
    throw error
  }
  const saved = persist(store, { key: 'rows', storage, orders: { compare }, onError })
  await saved.ready
  store.update((draft) => void (draft.rows = build(size, compare)))
  await saved.flush()
  const history = createHistory(store)
  const before = rows.get()
  rows.subscribe(() => counts.woken++)
  const isSet = protocolOf(before).kind === 'set'
  const shown = isSet ? undefined : view(rows).filter(() => ++counts.filtered)
  // A view copies a list, which would hide the steps of all else. So it is read after those.
  if (!(before instanceof List)) shown?.subscribe(() => {})
  shown?.get()

  /** Runs `write` on the store, counts what follows from it, and undoes it. */
  async function measure(write, countsSteps) {
    storage.written.length = 0
    if (countsSteps) await takeSteps()
    counts.calls = counts.filtered = counts.woken = 0
    write(store)
    await saved.flush()
    const { calls } = counts
    const steps = countsSteps ? await takeSteps() : 0
    shown?.get()
    const after = rows.get()
    const result = {
      ...{ ...counts, calls, steps },
      nodes: newNodes(before, after),
      patches: diff(before, after).length,
      undoSteps: history.get().entries.length - 1,
      bytes: storage.written.join('').length,
    }
    history.undo()
    history.clear()
    shown?.get()
    await saved.flush()
    return result
  }

  /** The steps of `write` on a store with nothing attached. */
  async function stepsAlone(write) {
    const alone = createStore({ rows: before }, IN_PRODUCTION)
    await takeSteps()
    write(alone)
    return takeSteps()
  }

  const tools = {
    n: size,
    mid: size >> 1,
    counted,
    compare,
    before,
    build: (count) => build(count, compare),
  }
  return { tools, measure, stepsAlone, dispose: saved.dispose }
}
