import { isObject } from '@varve/collections/protocol'
import type { Field } from './identity'

// Filing rows by value costs about as much as this many passes over them.
const PASSES = 8

const read = (row: unknown, key: string) =>
  isObject(row) ? (row as Record<string, unknown>)[key] : undefined

/** Rows that agree on some fields. Narrowing them for every row in turn stays about linear. */
export class Peers {
  private passes = 0
  private filed: Map<string, Map<unknown, Peers>> | undefined

  constructor(readonly rows: unknown[]) {}

  /** Those that have this field too. */
  sharing([key, value]: Field): Peers {
    if (this.rows.length < PASSES || ++this.passes <= PASSES) {
      return new Peers(this.rows.filter((row) => read(row, key) === value))
    }
    let byValue = (this.filed ??= new Map<string, Map<unknown, Peers>>()).get(key)
    if (!byValue) {
      this.filed.set(key, (byValue = new Map<unknown, Peers>()))
      for (const row of this.rows) {
        const peers = byValue.get(read(row, key))
        if (peers) peers.rows.push(row)
        else byValue.set(read(row, key), new Peers([row]))
      }
    }
    return byValue.get(value) ?? new Peers([])
  }
}
