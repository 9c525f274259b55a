// A closing page cannot read before it writes, so its last change may be made for a state that
// another tab has just replaced. Whoever finds such an orphan merges it, and adds the result to the
// log as a change that names it. Only one of those can count, so an edit is never made twice.
import { applyPatches, contentsOf, VarveError, type MergeConflict } from '@varve/core'
import { unref } from '../browser'
import { storableChanges, type Change } from '../stored/changes'
import { covers, newAuthor } from '../stored/ids'
import type { Log } from '../stored/log'
import type { ChangeHeader } from '../stored/records'
import { prepareChange } from '../stored/revision'
import { wait, type Task } from '../task'
import { valueAt } from '../values'
import { setAside } from './aside'
import type { Replica } from './replica'

/** A change that has been added to a log, and what to report if it counts. */
export interface Rescue {
  readonly id: string
  readonly conflicts: MergeConflict[]
  /** The orphan, if it was given up, and the error that says so. */
  readonly loss: { readonly id: string; readonly error: VarveError } | undefined
}

type Chain = (ChangeHeader & { readonly text: string })[]

export interface Merged {
  readonly value: unknown
  readonly conflicts?: MergeConflict[]
}

/** How long another tab gets to make its change again, in milliseconds. */
const GRACE = 5000

/** Reports that the record `id` is missing. A running tab waits, since its author may live on. */
export function reportLoss(replica: Replica, id: string, error: VarveError) {
  const report = () => covers(replica.head, id) || replica.events.onDamage(error)
  if (replica.loaded) unref(setTimeout(report, GRACE))
  else report()
}

/** The changes that lead to an orphan from the last state that the log has, if it has one. */
function chainTo(orphan: ChangeHeader, log: Log): Chain | undefined {
  const chain = [log.changes.get(orphan.id)!]
  for (let earlier; !log.has(chain[0]!.base); chain.unshift(earlier)) {
    earlier = log.changes.get(chain[0]!.base)
    if (!earlier || chain.includes(earlier)) return undefined
  }
  return chain
}

/** Applies changes whose state is gone. That is safe only where they go by name, and not by index. */
function* applyByName(log: Log, chain: Chain): Task<Merged | undefined> {
  let { value } = log.revision
  const hasIndex = (path: Change['path']) =>
    path.some((_, depth) => contentsOf(valueAt(value, path.slice(0, depth)))?.kind === 'sequence')
  try {
    for (const { text } of chain) {
      const { patches } = yield* log.readChange(text)
      if (patches.some(({ op, path }) => op === 'move' || hasIndex(path))) return undefined
      value = applyPatches(value, patches)
    }
    return { value }
  } catch {
    return undefined
  }
}

/** The log's state with an orphan's edits, if the states on its way can still be made. */
function* mergeOrphan(
  { past, outbox, settings }: Replica,
  log: Log,
  chain: Chain,
): Task<Merged | undefined> {
  const known = new Map(past)
  for (const [id, { value }] of outbox.sent) known.set(id, value)
  const base = yield* log.stateAt(chain[0]!.base, known)
  const theirs = base && (yield* log.stateAt(chain.at(-1)!.id, known))
  return theirs && settings.merging.merge('overwrite', base[0], theirs[0], log.revision.value)
}

function* append({ settings }: Replica, log: Log, chain: Chain, merged?: Merged): Task<Rescue> {
  const { storage, key } = settings
  const { revision } = log
  const { id } = chain.at(-1)!
  const aside =
    !merged &&
    (yield* setAside(
      storage,
      key,
      chain.map(({ text }) => text),
    ))
  const fault = `The last change of a tab that closed no longer fits, and is kept as "${aside}".`
  const { value, conflicts = [] } = merged ?? { value: revision.value }
  // With a name of its own, so that it is not taken to include this tab's earlier records.
  const header = { id: newAuthor()(), ...(merged ? { rescues: id } : { drops: id }) }
  const patches = storableChanges(revision.value, value, settings)
  const { record } = yield* prepareChange(revision, header, patches, { value }, Infinity, settings)
  yield* wait(storage.append!(key, record))
  return {
    id: header.id,
    conflicts,
    loss: aside ? { id, error: new VarveError('conflict', fault) } : undefined,
  }
}

/**
 * Makes the newest orphan again. Gives `undefined` if there is none, and `false` if that takes
 * records from before the start of a log that is not whole.
 */
export function* rescue(
  replica: Replica,
  log: Log,
  isWhole: boolean,
): Task<Rescue | undefined | false> {
  const found = [...log.orphans].reverse().map((orphan) => chainTo(orphan, log))
  // One with no chain was made for a checkpoint that never arrived, or for data that has been reset.
  const chains = found.filter(
    (chain) => chain && !(chain[0]!.unless && log.has(chain[0]!.unless)),
  ) as Chain[]
  const fits = (chain: Chain) => chain.at(-1)!.closing === log.version
  for (const chain of chains.filter(fits)) {
    const merged = yield* mergeOrphan(replica, log, chain)
    if (merged) return yield* append(replica, log, chain, merged)
  }
  const [chain] = chains
  if (!isWhole && (chain || found.includes(undefined))) return false
  return (
    chain &&
    (yield* append(replica, log, chain, fits(chain) ? yield* applyByName(log, chain) : undefined))
  )
}
