import { existsSync } from 'node:fs'
import { findBrowser } from './browser/launch'
import { parseOptions, USAGE, type Options } from './options'
import { inRepository, NODE_24 } from './paths'
import { formatSummary, formatWorkload } from './report/console'
import { writeReport } from './report/markdown'
import { loadResults, saveResult } from './report/saved'
import { judge } from './report/verdicts'
import { compete, runInChild } from './runner'
import type { Contender, Results, Workload } from './types'
import { workloads } from './workloads'

async function reasonToSkip({ needs, engine }: Workload, { trace }: Options) {
  if (engine === 'node24' && !existsSync(NODE_24)) return 'The Node 24 binary is for Linux on x64.'
  if (needs === 'trace' && !trace) return 'Give an editing trace with --trace <file>.'
  if (needs !== 'browser') return
  const { browserPath, NO_BROWSER } = await findBrowser()
  return browserPath ? undefined : NO_BROWSER
}

function profileFlags({ name }: Workload, contender: Contender) {
  const file = `${name.replaceAll('/', '-')}.${contender}.cpuprofile`
  console.log(`Profiling into apps/bench/dist/${file}`)
  const folder = inRepository('apps/bench/dist')
  return ['--cpu-prof', `--cpu-prof-dir=${folder}`, `--cpu-prof-name=${file}`]
}

function measure(workload: Workload, { only, rounds, profile, milliseconds, trace }: Options) {
  const contenders = ['varve' as const, ...workload.peers].filter((c) => only?.includes(c) ?? true)
  return compete(contenders, workload.unit === 'bytes' ? 1 : rounds, (contender) =>
    runInChild(
      { workload, contender, milliseconds, trace },
      profile ? profileFlags(workload, contender) : [],
    ),
  )
}

async function runAll(options: Options) {
  const results: Results = {}
  const failed: string[] = []
  if (!options.check)
    console.log("Ratios are the peer's cost over Varve's: above 1, Varve leads.\n")
  for (const workload of options.workloads) {
    const { name } = workload
    const reason = await reasonToSkip(workload, options)
    if (reason) {
      console.log(`${name}: skipped. ${reason}\n`)
      continue
    }
    try {
      const outcomes = (results[name] = await measure(workload, options))
      if (options.saves) saveResult(name, outcomes)
      console.log(options.check ? `${name}: ok` : formatWorkload(workload, results))
      const fatal = judge(workload, results).find((verdict) => verdict.fatal && !verdict.met)
      if (fatal) throw new Error(`It must stay ${fatal.goal}.`)
    } catch (error) {
      failed.push(name)
      console.error(`${name}: FAILED. ${(error as Error).message}\n`)
    }
  }
  if (!options.check) console.log(formatSummary(options.workloads, results))
  if (failed.length) throw new Error(`Failed: ${failed.join(', ')}`)
}

try {
  const options = parseOptions(process.argv.slice(2), workloads)
  if (options.help) console.log(USAGE)
  else if (options.list) {
    for (const { name, description } of options.workloads) console.log(name.padEnd(28), description)
  } else {
    if (options.runs) await runAll(options)
    if (options.report) console.log(await writeReport(loadResults()))
  }
} catch (error) {
  console.error((error as Error).message)
  process.exitCode = 1
}
