// Measures one contender on one workload, and sends the outcome to the parent process.
import { do_not_optimize, measure } from 'mitata'
import { createHash } from 'node:crypto'
import type { Job, Operation, Outcome, Scenarios } from './types'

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

async function perform({ workload, contender, milliseconds, trace }: Job): Promise<Outcome> {
  const { name, scenario = name, size, checks = 5 } = workload
  const module = new URL(`${contender}.js`, import.meta.url).href
  const { scenarios } = (await import(module)) as { scenarios: Scenarios }
  const prepare = scenarios[scenario]
  if (!prepare) throw new Error(`${contender} has no scenario "${scenario}".`)
  const work = await prepare({ size, trace })
  const hash = createHash('sha256')
  if ('value' in work) {
    const { value, result, note } = work
    return { value, note, hash: hash.update(JSON.stringify(result)).digest('hex') }
  }
  let isAsync = false
  for (let i = 0; i < checks; i++) {
    const pending = work.run()
    isAsync = pending instanceof Promise
    const output = await pending
    hash.update(`${JSON.stringify(work.plain ? work.plain(output) : output)}\n`)
  }
  const value = milliseconds ? await time(repeater(work, isAsync), milliseconds) : 0
  return { value, hash: hash.digest('hex') }
}

// Each read of the real `process.env` calls into C++, which a bundled app never pays for.
process.env = { ...process.env }
const outcome = await perform(JSON.parse(process.argv[2]!) as Job)
process.send!(outcome, () => process.exit())
