import { diff } from '@varve/core'
import type { Merging } from '../merging'
import { readTexts } from '../storage/read-texts'
import { wait, type Task } from '../task'
import { removeAside } from './aside'
import type { Replica } from './replica'

/** A reset that waits for its turn. What it leaves is `kept`, plus the edits since `from`. */
interface Plan {
  from: unknown
  kept: unknown
}

const leftBy = ({ from, kept }: Plan, mine: unknown, merging: Merging) =>
  merging.merge('overwrite', from, mine, kept).value

export class PlannedResets {
  readonly plans = new Set<Plan>()

  /** Gives the function to call once a write that is no edit has made `value` of `mine`. */
  across(mine: unknown, value: unknown, merging: Merging): () => void {
    const plans = [...this.plans].map((plan) => [plan, leftBy(plan, mine, merging)] as const)
    return () => plans.forEach(([plan, kept]) => Object.assign(plan, { from: value, kept }))
  }
}

/** A browser that evicts a site's data takes this key too, which is how that is told from a reset. */
const tombstoneOf = (key: string) => `${key}.reset`

/** Whether a log that has lost its records lost them to `reset()`. */
export function* wasReset({ settings: { storage, key } }: Replica): Task<boolean> {
  return !!(yield* readTexts(storage.read(tombstoneOf(key))))?.length
}

function* removeRecords({ settings: { storage, key }, keepsLog }: Replica): Task {
  const leaveTombstone = () =>
    wait(keepsLog && storage.write(tombstoneOf(key), { id: 'reset', text: '' }))
  let hasTombstone = false
  try {
    yield* leaveTombstone()
    hasTombstone = true
  } catch {
    // A storage that is full has room afterwards.
  }
  yield* wait(storage.remove(key))
  if (!hasTombstone) yield* leaveTombstone()
}

const LABEL = 'Reset saved state'

/**
 * Gives the function that puts the defaults in the store, and the task that empties the storage,
 * which may be run again if it fails. They keep this tab's edits from now on, and no more.
 */
export function planReset(replica: Replica) {
  const { live, empty, outbox, resets, settings } = replica
  const plan = { from: live.get(), kept: empty.value }
  resets.plans.add(plan)
  outbox.dropNote()
  return {
    clearStore() {
      const value = leftBy(plan, live.get(), settings.merging)
      live.set(value, LABEL, 'restart')
      for (const each of resets.plans) Object.assign(each, { from: value, kept: value })
    },
    *clearStorage(onRemoved: () => void): Task {
      if (!resets.plans.has(plan)) return yield* removeAside(settings.storage, settings.key)
      yield* wait(outbox.arrived)
      yield* removeRecords(replica)
      onRemoved()
      // This one does the work of those that failed before it.
      for (const each of resets.plans) if (resets.plans.delete(each) && each === plan) break
      outbox.sent.clear()
      replica.faults.verdict = undefined
      Object.assign(replica, { last: null, outdated: false, loaded: true })
      replica.show(empty, leftBy(plan, live.get(), settings.merging), LABEL)
      live.resume()
      replica.startAfresh()
      replica.events.onWrite(0)
      yield* removeAside(settings.storage, settings.key)
    },
  }
}

/** A read that found the data deleted or begun anew. It made `mine` of `stored` and unsaved edits. */
export interface NoticedReset {
  readonly time: number
  readonly isRestarted: boolean
  readonly unsavedSince: number | undefined
  readonly stored: unknown
  readonly mine: unknown
}

/**
 * Follows word that another tab called `reset()` at `time`. A read alone cannot tell whether unsaved
 * edits are older than that, and keeps them. Here those that began earlier are given up.
 */
export function* followReset(replica: Replica, time: number, pull: () => Task<unknown>): Task {
  const { live, settings } = replica
  const noticed = () =>
    (replica.noticedReset?.time ?? -1) >= time ? replica.noticedReset : undefined
  if (!noticed()) replica.recent.clear()
  yield* pull()
  const found = noticed()
  const { unsavedSince = Infinity } = found ?? replica
  const lost = live.get()
  let kept = lost
  if (unsavedSince <= time) {
    kept = found
      ? leftBy({ from: found.mine, kept: found.stored }, lost, settings.merging)
      : replica.base
  }
  replica.noticedReset = undefined
  if (found?.isRestarted && Object.is(kept, lost)) return
  live.set(kept, LABEL, 'restart')
  if (diff(kept, lost).length > 0) live.onConflicts([{ path: [], kept, lost }])
}
