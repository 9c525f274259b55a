import { resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { readTrace } from './scenarios/trace'
import { CONTENDERS, type Contender, type Workload } from './types'

export const USAGE = `Usage: npm run bench -- [name or prefix...] [options]
       node apps/bench/run.js ...   (the same, without building the library first)

  --list             List the workloads.
  --rounds <n>       Run each timed workload n times, and take each one's best. Default: 1.
  --time <ms>        Time each operation for this long. Default: 400.
  --trace <file>     Replay this editing trace (JSON, gzipped or not).
  --check            Only check that the contenders agree. Saves nothing.
  --only <a,b>       Run only these contenders. Saves nothing.
  --profile <name>   Run one contender under --cpu-prof. Saves nothing.
  --report           Write docs/benchmarks.md and its chart from the saved results.
                     With names, run those first. Without, run nothing.`

function wholeNumber(option: string, text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text)
  throw new Error(`--${option} takes a whole number from 1 up, not "${text}".`)
}

function contender(name: string): Contender {
  if (Object.hasOwn(CONTENDERS, name)) return name as Contender
  throw new Error(`There is no contender "${name}". Use: ${Object.keys(CONTENDERS).join(', ')}.`)
}

const isScaledFrom = (workload: Workload, base: Workload) =>
  workload.targets?.some((target) => 'workload' in target && target.workload === base.name)

/** A whole name picks one workload, and anything else is a prefix. */
function select(all: readonly Workload[], names: readonly string[]) {
  const picked = names.flatMap((name) => {
    const exact = all.filter((workload) => workload.name === name)
    const found = exact.length ? exact : all.filter((workload) => workload.name.startsWith(name))
    if (!found.length) throw new Error(`No workload begins with "${name}". See --list.`)
    return found
  })
  return names.length ? picked : all
}

/** Reads the command line. Throws an error that says what is wrong with it. */
export function parseOptions(args: string[], all: readonly Workload[]) {
  const [flag, text] = [{ type: 'boolean' }, { type: 'string' }] as const
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      ...{ help: flag, list: flag, check: flag, report: flag },
      ...{ rounds: text, time: text, trace: text, only: text, profile: text },
    },
  })
  const profile = values.profile !== undefined
  const only = profile ? [contender(values.profile!)] : values.only?.split(',').map(contender)
  const saves = !only && !values.check
  if (values.report && !saves) {
    throw new Error('--report cannot go with --check, --only or --profile, which save nothing.')
  }
  const picked = select(all, positionals)
  // A ratio between two workloads only holds within one run, so they are saved together.
  const isPartner = (a: Workload) => picked.some((b) => isScaledFrom(a, b) || isScaledFrom(b, a))
  const workloads = all
    .filter((workload) => picked.includes(workload) || (saves && isPartner(workload)))
    .filter(({ peers }) => !only || only.some((name) => name === 'varve' || peers.includes(name)))
  if (!workloads.length) throw new Error(`None of these workloads has ${only?.join(' or ')}.`)
  // npm runs scripts in the root, and says in INIT_CWD where the user was.
  const trace =
    values.trace === undefined ? undefined : resolve(process.env.INIT_CWD ?? '.', values.trace)
  if (trace) readTrace(trace)
  const time = wholeNumber('time', values.time ?? (profile ? '3000' : '400'))
  return {
    ...{ help: values.help, list: values.list, check: values.check, report: values.report },
    ...{ workloads, only, profile, saves, trace },
    runs: !values.report || positionals.length > 0,
    rounds: wholeNumber('rounds', values.rounds ?? '1'),
    milliseconds: values.check ? 0 : time,
  }
}

export type Options = ReturnType<typeof parseOptions>
