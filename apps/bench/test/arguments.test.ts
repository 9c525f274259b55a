import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { afterAll, expect, it } from 'vitest'
import { parseOptions } from '../src/options'
import { replay, replaySample } from '../src/scenarios/trace'
import { workloads } from '../src/workloads'

const parse = (...args) => parseOptions(args, workloads)
const names = (...args) => parse(...args).workloads.map(({ name }) => name)

const folder = mkdtempSync(join(tmpdir(), 'varve-bench-'))
afterAll(() => rmSync(folder, { recursive: true }))
function file(contents) {
  writeFileSync(join(folder, 'trace'), contents)
  return join(folder, 'trace')
}
const trace = (patches, endContent = '') =>
  JSON.stringify({ startContent: '😀b', endContent, txns: [{ patches }] })

it('selects by name or prefix', () => {
  expect(names('vector/push')).toEqual(['vector/push'])
  expect(names('vector/pu')).toEqual(['vector/push', 'vector/push-handle'])
  expect(names()).toHaveLength(workloads.length)
})

it('runs workloads together whose ratio is a target, if the results are saved', () => {
  expect(names('path/1m')).toEqual(['path/1k', 'path/1m'])
  expect(names('path/1k')).toEqual(['path/1k', 'path/1m'])
  expect(names('path/1k', '--profile', 'varve')).toEqual(['path/1k'])
})

it.each([
  ['nothing', 'No workload begins with "nothing"'],
  ['--fast', "Unknown option '--fast'"],
  ['--rounds 0', '--rounds takes a whole number'],
  ['--time 1.5', '--time takes a whole number'],
  ['--only varve,toString', 'There is no contender "toString"'],
  ['plain --profile mobx', 'None of these workloads has mobx'],
  ['--report --check', '--report cannot go with'],
  ['--trace absent.json', 'absent.json as an editing trace: ENOENT'],
])('refuses %s', (line, message) => {
  expect(() => parse(...line.split(' '))).toThrow(message)
})

it.each([
  ['text', 'JSON'],
  ['null', 'needs the fields'],
  [trace(undefined), 'transaction 0 has no patches'],
  [trace([[2, 1, '']]), 'transaction 0 needs'],
])('refuses the trace %s', (contents, message) => {
  expect(() => parse('--trace', file(contents))).toThrow(message)
})

it.each([replay, replaySample])('checks the text that a replay gives', (run) => {
  const editor = {
    from: (characters) => [...characters],
    apply: (text, [[at, count, added]]) => text.toSpliced(at, count, ...added),
    toArray: (text) => text,
  }
  const path = file(gzipSync(trace([[1, 1, 'cd']], '😀cd')))
  expect(run(path, editor).result).toBe('😀cd')
  expect(() => run(path, { ...editor, apply: (text) => text })).toThrow('wrong text')
})
