// Measures one contender on one workload, and sends the outcome to the parent process.
import { createHash } from 'node:crypto'
import { checkAndTime } from './timing'
import type { Job, Outcome, Reading, Scenarios } from './types'

async function readInNode(job: Job): Promise<Reading> {
  const { workload, contender, trace } = job
  const { name, scenario = name, size } = workload
  const module = new URL(`${contender}.js`, import.meta.url).href
  const { scenarios } = (await import(module)) as { scenarios: Scenarios }
  const prepare = scenarios[scenario]
  if (!prepare) throw new Error(`${contender} has no scenario "${scenario}".`)
  const work = await prepare({ size, trace })
  return 'value' in work ? work : checkAndTime(work, job)
}

async function readInChromium(job: Job): Promise<Reading> {
  const { measureInPage } = await import('./browser/in-page')
  return measureInPage(`import { checkAndTime } from './timing'
    import { scenarios } from './writes/${job.contender}'
    const job = ${JSON.stringify(job)}
    globalThis.measure = () => checkAndTime(scenarios[job.workload.scenario](job.workload), job)`)
}

// Each read of the real `process.env` calls into C++, which a bundled app never pays for.
process.env = { ...process.env }
const job = JSON.parse(process.argv[2]!) as Job
const read = job.workload.engine === 'chromium' ? readInChromium : readInNode
const { value, note, result } = await read(job)
const hash = createHash('sha256').update(JSON.stringify(result)).digest('hex')
process.send!({ value, note, hash } satisfies Outcome, () => process.exit())
