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
const markOf = (key: string) => `${key}.reset`

/** Whether a log that has lost its records lost them to `reset()`. */
export function* wasReset({ settings: { storage, key } }: Replica): Task<boolean> {
  return !!(yield* readTexts(storage.read(markOf(key))))?.length
}

function* removeRecords({ settings: { storage, key }, keepsLog }: Replica): Task {
  const mark = () => wait(keepsLog && storage.write(markOf(key), { id: 'reset', text: '' }))
  let isMarked = false
  try {
    yield* mark()
    isMarked = true
  } catch {
    // A storage that is full has room afterwards.
  }
  yield* wait(storage.remove(key))
  if (!isMarked) yield* mark()
}

/** Gives the task that empties the storage. It keeps this tab's edits from now on, and no more. */
export function planReset(replica: Replica): () => Task {
  const { live, empty, outbox, resets, settings } = replica
  const plan = { from: live.get(), kept: empty.value }
  resets.plans.add(plan)
  return function* () {
    try {
      yield* wait(outbox.arrived)
      yield* removeRecords(replica)
    } finally {
      resets.plans.delete(plan)
    }
    outbox.sent.clear()
    replica.faults.verdict = undefined
    Object.assign(replica, { last: null, outdated: false, loaded: true })
    replica.show(empty, leftBy(plan, live.get(), settings.merging), 'Reset saved state')
    live.resume()
    replica.startAfresh()
    replica.events.onWrite(0)
    yield* removeAside(settings.storage, settings.key)
  }
}
