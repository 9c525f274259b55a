// Checks and times an operation, in Node or in a page.
import { do_not_optimize, measure } from 'mitata'
import type { Job, Operation, Reading } from './types'

/** Long enough to dwarf the timer, and for a sample to pay for its own minor collections. */
const BATCH_MILLISECONDS = 10

function repeater({ run }: Operation, isAsync: boolean) {
  return isAsync
    ? async (count: number) => {
        for (let i = 0; i < count; i++) do_not_optimize(await run())
      }
    : (count: number) => {
        for (let i = 0; i < count; i++) do_not_optimize(run())
      }
}

/** The median over batches of the nanoseconds that one operation takes. */
async function time(repeat: (count: number) => unknown, milliseconds: number) {
  const warmUntil = performance.now() + Math.min(milliseconds / 2, 1000)
  let count = 1
  for (let settled = false; !settled;) {
    const start = performance.now()
    await repeat(count)
    const end = performance.now()
    if (end - start < BATCH_MILLISECONDS) count = Math.ceil(count * 1.5)
    else settled = end > warmUntil
  }
  const { p50 } = await measure(() => repeat(count), {
    min_cpu_time: milliseconds * 1e6,
    min_samples: 3,
    warmup_samples: 0,
  })
  return p50 / count
}

/** The result is that of the first few runs, which come before the timing. */
export async function checkAndTime(
  work: Operation,
  { workload, milliseconds }: Job,
): Promise<Reading> {
  let isAsync = false
  const result: string[] = []
  while (result.length < (workload.checks ?? 5)) {
    const pending = work.run()
    isAsync = pending instanceof Promise
    const output = await pending
    result.push(JSON.stringify(work.plain ? work.plain(output) : output))
  }
  return { value: milliseconds ? await time(repeater(work, isAsync), milliseconds) : 0, result }
}
