import { fork } from 'node:child_process'
import { inRepository, NODE_24 } from './paths'
import { CONTENDERS, type Contender, type Job, type Outcome, type Outcomes } from './types'

/** Without these, dropped bytecode and the work of background threads blur the size of the heap. */
const STEADY_HEAP = ['--no-flush-bytecode', '--single-threaded']

/** Runs a job in a process of its own, so that no library shapes another's compiled code or heap. */
export function runInChild(job: Job, nodeFlags: readonly string[] = []): Promise<Outcome> {
  const heapFlags = job.workload.unit === 'bytes' ? STEADY_HEAP : []
  const child = fork(inRepository('apps/bench/dist/child.js'), [JSON.stringify(job)], {
    execPath: job.workload.engine === 'node24' ? NODE_24 : process.execPath,
    execArgv: ['--expose-gc', '--max-old-space-size=8192', ...heapFlags, ...nodeFlags],
    env: { ...process.env, NODE_ENV: job.workload.development ? 'development' : 'production' },
  })
  return new Promise((resolve, reject) => {
    let outcome: Outcome | undefined
    child.on('message', (message: Outcome) => (outcome = message))
    child.on('error', reject)
    child.on('close', (code, signal) => {
      if (outcome) resolve(outcome)
      else reject(new Error(`${CONTENDERS[job.contender].label} stopped with ${signal ?? code}.`))
    })
  })
}

/**
 * Runs the contenders in turn, the other way round in every second round, and takes the best round of
 * each: whatever else a shared machine does can only add time.
 */
export async function compete(
  contenders: readonly Contender[],
  rounds: number,
  run: (contender: Contender) => Promise<Outcome>,
): Promise<Outcomes> {
  const all: (Outcome & { contender: Contender })[] = []
  for (let round = 0; round < rounds; round++) {
    for (const contender of round % 2 ? contenders.toReversed() : contenders) {
      const outcome = await run(contender)
      const first = all.find(({ value }) => value !== null)
      if (first && outcome.value !== null && outcome.hash !== first.hash) {
        const [one, other] = [CONTENDERS[contender].label, CONTENDERS[first.contender].label]
        throw new Error(`The result of ${one} differs from that of ${other}.`)
      }
      all.push({ ...outcome, contender })
    }
  }
  const outcomes: Outcomes = {}
  for (const contender of contenders) {
    const own = all.filter((outcome) => outcome.contender === contender)
    const cost = ({ value }: Outcome) => value ?? Number.MAX_VALUE
    const { value, hash, note } = own.sort((a, b) => cost(a) - cost(b))[0]!
    outcomes[contender] = { value, hash, note }
  }
  return outcomes
}
