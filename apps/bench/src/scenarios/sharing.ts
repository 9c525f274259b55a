import { applyUpdate, Doc, encodeStateAsUpdate } from 'yjs'
import { median } from '../statistics'
import type { Reading, Scenarios } from '../types'
import { idsAndScores, makeRows, rowPicker, times, type Row } from './data'
import { operation } from './operation'

/** A library's rows, bound to a document. */
export interface Client {
  rows(): Iterable<Row>
  rescore(index: number): void
  move(from: number, to: number): void
}

export interface Binding {
  /** Puts rows into an empty document at once. */
  create(doc: Doc, rows: Row[]): void
  /** Leaves in an empty document what adding each row, and then rescoring it, would. */
  grow(doc: Doc, rows: Row[]): void
  open(doc: Doc): Client
}

const MOVE_DISTANCE = 10
const MESSAGES = 21
/** The receiver is timed over this many batches, after as many to warm up. */
const BATCHES = 15

export function sharingScenarios(binding: Binding): Scenarios {
  function stored(size: number, fill = binding.create) {
    const doc = new Doc()
    fill(doc, makeRows(size))
    return encodeStateAsUpdate(doc)
  }

  function load(bytes: Uint8Array) {
    const doc = new Doc()
    applyUpdate(doc, bytes)
    return { doc, client: binding.open(doc) }
  }

  /** A client with a listener, as a provider is, and so one that encodes its updates. */
  function connect(bytes: Uint8Array) {
    const { doc, client } = load(bytes)
    let last: Uint8Array
    doc.on('update', (update: Uint8Array) => (last = update))
    return { doc, client, lastUpdate: () => last }
  }

  function messageSize(size: number, write: (client: Client, index: number) => void): Reading {
    const { client, lastUpdate } = connect(stored(size))
    const nextIndex = rowPicker(size - MOVE_DISTANCE)
    const sizes = times(MESSAGES, () => (write(client, nextIndex()), lastUpdate().length))
    return { value: median(sizes), result: idsAndScores(client.rows()) }
  }

  const loading = (bytes: Uint8Array) => operation(() => load(bytes).client.rows(), idsAndScores)

  return {
    'yjs/local': ({ size }) => {
      const { client } = connect(stored(size))
      const nextIndex = rowPicker(size)
      return operation(() => (client.rescore(nextIndex()), client.rows()), idsAndScores)
    },
    // An update can be applied only once, so this times itself, and leaves out the writer's share.
    'yjs/remote': ({ size }) => {
      const bytes = stored(size)
      const [writer, reader] = [connect(bytes), connect(bytes)]
      const nextIndex = rowPicker(size)
      function timeBatch(count: number) {
        const updates = times(
          count,
          () => (writer.client.rescore(nextIndex()), writer.lastUpdate()),
        )
        const start = performance.now()
        for (const update of updates) applyUpdate(reader.doc, update)
        return performance.now() - start
      }
      // Collecting what loading has left would otherwise fall into some runs' batches.
      gc!()
      timeBatch(5)
      const result = idsAndScores(reader.client.rows())
      let count = 1
      while (Math.min(timeBatch(count), timeBatch(count)) < 10) count *= 2
      const samples = times(2 * BATCHES, () => (timeBatch(count) * 1e6) / count)
      return { value: median(samples.slice(BATCHES)), result }
    },
    'yjs/edit-bytes': ({ size }) => messageSize(size, (client, index) => client.rescore(index)),
    'yjs/move-bytes': ({ size }) =>
      messageSize(size, (client, index) => client.move(index, index + MOVE_DISTANCE)),
    'yjs/load': ({ size }) => loading(stored(size)),
    'yjs/load-used': ({ size }) => loading(stored(size, binding.grow)),
  }
}
