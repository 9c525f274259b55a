import { execFileSync } from 'node:child_process'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { cpus, machine, totalmem, type } from 'node:os'
import { findBrowser } from '../browser/launch'
import { inRepository } from '../paths'
import { CONTENDERS, type Contender, type Group, type Results, type Workload } from '../types'
import { groups, workloads } from '../workloads'
import { drawChart } from './chart'
import { formatRatio, formatValue, labelOf } from './format'
import { bestImmutablePeer, ratioTo } from './verdicts'

const START = '<!-- results:start -->'
const END = '<!-- results:end -->'

const readPackage = (folder: string) =>
  JSON.parse(readFileSync(inRepository(`${folder}/package.json`), 'utf8')) as {
    version: string
    dependencies: Record<string, string>
  }

async function describeMachine() {
  const { browserPath } = await findBrowser()
  const banner = browserPath && execFileSync(browserPath, ['--version'], { stdio: 'pipe' })
  const chromium = String(banner).match(/\d+(\.\d+)+/)?.[0]
  const packages = Object.keys(readPackage('apps/bench').dependencies).map(
    (name) => `${name} ${readPackage(`apps/bench/node_modules/${name}`).version}`,
  )
  const memory = Math.round(totalmem() / 2 ** 30)
  return [
    `- Machine: ${cpus()[0]?.model}, ${cpus().length} cores, ${memory} GB, ${type()} ${machine()}`,
    `- Node ${process.versions.node}${chromium ? `, Chromium ${chromium}` : ''}`,
    `- ${packages.join(', ')}`,
  ].join('\n')
}

function figure(contender: Contender, workload: Workload, results: Results) {
  const outcome = results[workload.name]?.[contender]
  if (!outcome) return ''
  if (outcome.value === null) return outcome.note ?? ''
  const value = formatValue(outcome.value, workload.unit)
  const ratio = contender === 'varve' ? undefined : ratioTo(contender, workload, results)
  if (!ratio) return value
  const isLoss = ratio < 1 && bestImmutablePeer(workload, results)?.peer === contender
  return isLoss ? `${value} (**${formatRatio(ratio)}**)` : `${value} (${formatRatio(ratio)})`
}

const notesOf = ({ name }: Workload, results: Results) =>
  Object.entries(results[name]!)
    .filter(([, { value, note }]) => value !== null && note)
    .map(([contender, { note }]) => `- \`${name}\`, ${labelOf(contender as Contender)}: ${note}.`)

function table(group: Group, results: Results): string[] {
  const rows = group.workloads.filter(({ name }) => results[name])
  if (!rows.length) return []
  const contenders = (Object.keys(CONTENDERS) as Contender[]).filter((contender) =>
    rows.some(({ name }) => results[name]![contender]),
  )
  const line = (...cells: string[]) => `| ${cells.join(' | ')} |`
  const lines = [
    line('Name', 'Work', ...contenders.map(labelOf)),
    line('-', '-', ...contenders.map(() => '-:')),
    ...rows.map((row) => {
      const figures = contenders.map((contender) => figure(contender, row, results))
      return line(`\`${row.name}\``, row.description, ...figures)
    }),
  ]
  const notes = rows.flatMap((row) => notesOf(row, results))
  return [`### ${group.title}`, lines.join('\n'), notes.join('\n')]
}

/** Replaces what stands between the markers, and keeps the rest of the page. */
export function replaceResults(page: string, text: string): string {
  const [start, end] = [page.indexOf(START), page.indexOf(END)]
  if (start < 0 || end < start) throw new Error(`docs/benchmarks.md needs ${START}, then ${END}.`)
  return `${page.slice(0, start)}${START}\n\n${text}\n\n${page.slice(end)}`
}

/** Writes the tables and the chart, and returns what to tell the user. */
export async function writeReport(results: Results): Promise<string> {
  const missing = workloads.filter(({ name }) => !results[name]).map(({ name }) => name)
  if (missing.length === workloads.length) {
    throw new Error('There are no results to report. Run `npm run bench` first.')
  }
  const { format, resolveConfig } = await import('prettier')
  const filepath = inRepository('docs/benchmarks.md')
  const parts = [
    await describeMachine(),
    "![Varve's ratio to the best immutable peer, for each workload](images/benchmarks.svg)",
    'The figure in brackets compares a peer with Varve. 2× means that the peer takes twice the time or bytes,\n' +
      'and 0.5× that it takes half. Bold marks the rows in which another immutable library does better.',
    ...groups.flatMap((group) => table(group, results)),
  ]
  const page = replaceResults(readFileSync(filepath, 'utf8'), parts.join('\n\n'))
  writeFileSync(filepath, await format(page, { ...(await resolveConfig(filepath)), filepath }))
  mkdirSync(inRepository('docs/images'), { recursive: true })
  writeFileSync(inRepository('docs/images/benchmarks.svg'), drawChart(groups, results))
  const gaps = missing.length ? ` Not yet run: ${missing.join(', ')}.` : ''
  return `Wrote docs/benchmarks.md and docs/images/benchmarks.svg.${gaps}`
}
