// All deferred values share one slice of time in each turn, however many of them there are.
import { nextTurn } from '../store/next-turn'

/** Leaves most of a frame for the render that follows a finished result. */
const SLICE_MILLISECONDS = 5

/** Says whether the time is up. */
export type Clock = () => boolean

const waiting = /* @__PURE__ */ new Set<(clock: Clock) => void>()
let isScheduled = false

/** The slice begins at the first look, so that every turn gets some work done. */
function startClock(): Clock {
  let end: number | undefined
  return () => {
    const now = Date.now()
    return now >= (end ??= now + SLICE_MILLISECONDS)
  }
}

/** For work outside a turn. If some already waits, this task may have had its slice. */
export const clockForNow = (): Clock => (waiting.size ? () => true : startClock())

function takeTurn() {
  const clock = startClock()
  for (const resume of [...waiting]) {
    if (!waiting.delete(resume)) continue
    resume(clock)
    if (clock()) break
  }
  isScheduled = false
  schedule()
}

function schedule() {
  if (isScheduled || !waiting.size) return
  isScheduled = true
  void nextTurn().then(takeTurn)
}

/** Calls `resume` once, in a later task, after those that wait already. It must not throw. */
export function waitForTurn(resume: (clock: Clock) => void) {
  waiting.add(resume)
  schedule()
}

export const stopWaiting = (resume: (clock: Clock) => void) => void waiting.delete(resume)
