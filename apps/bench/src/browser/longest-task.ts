import type { Page } from 'playwright-core'
import type { Reading } from '../types'

/** An event of Chromium's trace. Times are in microseconds, and `tdur` is the thread's CPU time. */
interface TraceEvent {
  readonly name: string
  readonly pid: number
  readonly tid: number
  readonly ts: number
  readonly dur?: number
  readonly tdur?: number
}

const CATEGORIES = ['disabled-by-default-devtools.timeline', 'blink.user_timing']
const END = 'end of the action'

/** Long enough for what an action leaves behind, such as its last frame and a save. */
const AFTERMATH_MILLISECONDS = 500

async function trace(page: Page, act: () => Promise<unknown>): Promise<TraceEvent[]> {
  const session = await page.context().newCDPSession(page)
  const batches: unknown[][] = []
  session.on('Tracing.dataCollected', ({ value }) => batches.push(value))
  const complete = new Promise((resolve) => session.once('Tracing.tracingComplete', resolve))
  await session.send('Tracing.start', { traceConfig: { includedCategories: CATEGORIES } })
  await act()
  await page.waitForTimeout(AFTERMATH_MILLISECONDS)
  await page.evaluate((mark) => void performance.mark(mark), END)
  await session.send('Tracing.end')
  await complete
  return batches.flat() as TraceEvent[]
}

/** The longest task of a page's main thread during an action, or after its mark named `since`. */
export async function longestTask(
  page: Page,
  act: () => Promise<unknown>,
  since?: string,
): Promise<Reading> {
  const events = await trace(page, act)
  function markNamed(mark: string) {
    const found = events.find(({ name }) => name === mark)
    if (!found) throw new Error(`The trace has no mark "${mark}".`)
    return found
  }
  const main = markNamed(END)
  const start = since ? markNamed(since).ts : 0
  let [longest, busiest] = [0, 0]
  for (const { name, pid, tid, ts, dur = 0, tdur = 0 } of events) {
    if (name !== 'RunTask' || pid !== main.pid || tid !== main.tid || ts < start) continue
    longest = Math.max(longest, dur)
    busiest = Math.max(busiest, tdur)
  }
  if (!longest) throw new Error('The trace has no tasks.')
  const note = `The most CPU time in one task was ${(busiest / 1000).toFixed(0)} ms`
  return { value: longest * 1000, result: null, note }
}
