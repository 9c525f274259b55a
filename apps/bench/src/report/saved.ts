import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { inRepository } from '../paths'
import type { Outcomes, Results } from '../types'

const FILE = inRepository('apps/bench/dist/results.json')

/** The latest result of every workload that has been run. */
export function loadResults(): Results {
  try {
    return existsSync(FILE) ? (JSON.parse(readFileSync(FILE, 'utf8')) as Results) : {}
  } catch (cause) {
    throw new Error(`Cannot read ${FILE}. Delete it and run the benchmarks again.`, { cause })
  }
}

export function saveResult(name: string, outcomes: Outcomes) {
  writeFileSync(FILE, JSON.stringify({ ...loadResults(), [name]: outcomes }, null, 2))
}
