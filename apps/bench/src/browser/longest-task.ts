import type { Page } from 'playwright-core'
import type { Reading } from '../types'

/** An event of Chromium's trace. Times are in microseconds. */
interface TraceEvent {
  readonly name: string
  readonly pid: number
  readonly tid: number
  readonly ts: number
  readonly dur?: number
}

const CATEGORIES = [
  'devtools.timeline',
  'disabled-by-default-devtools.timeline',
  'blink.user_timing',
  'v8',
]
const COLLECTIONS = ['MinorGC', 'MajorGC', 'V8.GCIncrementalMarking']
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
  const own = events.filter(
    ({ pid, tid, ts }) => pid === main.pid && tid === main.tid && ts >= start,
  )
  const collections = own.filter(({ name }) => COLLECTIONS.includes(name))
  let [longest, longestWork] = [0, 0]
  for (const { name, ts, dur = 0 } of own) {
    if (name !== 'RunTask' || dur <= longestWork) continue
    const pauses = collections.filter((pause) => pause.ts >= ts && pause.ts < ts + dur)
    longest = Math.max(longest, dur)
    longestWork = Math.max(
      longestWork,
      pauses.reduce((rest, pause) => rest - (pause.dur ?? 0), dur),
    )
  }
  if (!longest) throw new Error('The trace has no tasks.')
  const note = `${(longestWork / 1000).toFixed(0)} ms without garbage collection`
  return { value: longest * 1000, result: null, note }
}
