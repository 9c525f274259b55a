import { readFileSync } from 'node:fs'
import { gunzipSync } from 'node:zlib'
import { median } from '../statistics'
import type { Reading } from '../types'
import type { Produce } from './recipes'

/** Positions and counts are in code points. */
type Edit = readonly [position: number, deleted: number, inserted: readonly string[]]

interface Trace {
  readonly start: readonly string[]
  readonly transactions: readonly (readonly Edit[])[]
  readonly end: string
}

/** How a library holds a text, one item for each character. */
interface Editor<Text> {
  from(characters: readonly string[]): Text
  apply(text: Text, edits: readonly Edit[]): Text
  toArray(text: Text): readonly string[]
}

const isCount = (value: unknown): value is number => Number.isInteger(value) && Number(value) >= 0

function parse(json: string): Trace {
  const { startContent, endContent, txns } = (JSON.parse(json) ?? {}) as Record<string, unknown>
  if (typeof startContent !== 'string' || typeof endContent !== 'string' || !Array.isArray(txns)) {
    throw new Error('it needs the fields startContent, endContent and txns')
  }
  if (!txns.length) throw new Error('it has no transactions')
  const start = [...startContent]
  let length = start.length
  const transactions = txns.map((transaction: { patches?: unknown } | null, index) => {
    if (!Array.isArray(transaction?.patches)) throw new Error(`transaction ${index} has no patches`)
    return transaction.patches.map((patch: unknown): Edit => {
      const [at, count, text] = Array.isArray(patch) ? (patch as unknown[]) : []
      if (!isCount(at) || !isCount(count) || typeof text !== 'string' || at + count > length) {
        throw new Error(`transaction ${index} needs [position, deleteCount, text] within the text`)
      }
      const added = [...text]
      length += added.length - count
      return [at, count, added]
    })
  })
  return { start, transactions, end: endContent }
}

/** Reads a file in the format of josephg/editing-traces. */
export function readTrace(path: string): Trace {
  try {
    const bytes = readFileSync(path)
    const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b
    return parse(new TextDecoder().decode(isGzip ? gunzipSync(bytes) : bytes))
  } catch (cause) {
    throw new Error(`Cannot use ${path} as an editing trace: ${(cause as Error).message}`, {
      cause,
    })
  }
}

function expectText(characters: readonly string[], expected: string): string {
  if (characters.join('') !== expected) throw new Error('The replay gave the wrong text.')
  return expected
}

/** The nanoseconds for a transaction, in the median of five whole replays. */
export function replay<Text>(path: string, { from, apply, toArray }: Editor<Text>): Reading {
  const { start, transactions, end } = readTrace(path)
  const samples = Array.from({ length: 5 }, () => {
    let text = from(start)
    const began = performance.now()
    for (const edits of transactions) text = apply(text, edits)
    const elapsed = performance.now() - began
    expectText(toArray(text), end)
    return (elapsed * 1e6) / transactions.length
  })
  return { value: median(samples), result: end }
}

/** For libraries whose edits are O(n): times about 500 evenly spread transactions of the replay. */
export function replaySample<Text>(path: string, { from, apply, toArray }: Editor<Text>): Reading {
  const { start, transactions, end } = readTrace(path)
  const stride = Math.ceil(transactions.length / 500)
  const model = [...start]
  const samples: number[] = []
  transactions.forEach((edits, index) => {
    const before = index % stride ? undefined : from(model)
    for (const [at, count, added] of edits) model.splice(at, count, ...added)
    if (before === undefined) return
    const began = performance.now()
    const after = apply(before, edits)
    samples.push((performance.now() - began) * 1e6)
    expectText(toArray(after), model.join(''))
  })
  // The median leaves out cold code and the collections that rebuilding the text brings on.
  const note = `median of ${samples.length} evenly spread transactions`
  return { value: median(samples), result: expectText(model, end), note }
}

/** `replaySample` with a recipe on a plain array. */
export const replayRecipes = (path: string, produce: Produce) =>
  replaySample(path, {
    from: (characters) => ({ text: [...characters] }),
    apply: (state, edits) =>
      produce(state, ({ text }) => {
        for (const [at, count, added] of edits) text.splice(at, count, ...added)
      }),
    toArray: (state) => state.text,
  })
