import { checkDescent } from '@varve/collections/protocol'
import { refusePatch } from '../diff/editor'
import { contentsOf } from '../value/contents'
import { keyText } from './pointer'

/**
 * A value as JSON Pointers see it: sequences and sets are arrays, and maps are objects. Left to
 * `JSON.stringify`, a native Map or Set would lose its contents, and later operations their target.
 */
export function jsonForm(value: unknown, depth = 0, ancestors: unknown[] = []): unknown {
  const contents = contentsOf(value)
  if (!contents) return value
  checkDescent(ancestors, depth, value)
  if (contents.kind === 'sequence' || contents.kind === 'set') {
    return Array.from(value as Iterable<unknown>, (item) => jsonForm(item, depth + 1, ancestors))
  }
  const members = new Map<string, unknown>()
  for (const [key, member] of contents.entries()) {
    const text = keyText(key)
    if (members.has(text))
      refusePatch(`a map has both ${text} and "${text}", which are one key in JSON.`)
    members.set(text, jsonForm(member, depth + 1, ancestors))
  }
  return Object.fromEntries(members)
}
