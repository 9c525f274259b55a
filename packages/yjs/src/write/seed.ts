import { getState, Text, type Doc, type Map as SharedMap } from 'yjs'
import { keyFor, layoutKey, partText, SIGN, versionKey } from '../layout/entries'
import { hash32 } from '../layout/hash'
import { stepInto, variantOf } from '../layout/names'
import { ANY_ORDER } from '../layout/order'
import { outlineOf } from '../layout/parts'
import { seedTag } from '../layout/tags'
import type { Values } from '../values'
import { textsIn, type TextPaths } from './text'

interface Target {
  readonly doc: Doc
  readonly map: SharedMap<unknown>
  readonly name: string
  readonly version: number
  readonly text: TextPaths
}

/**
 * Prepares a document's starting value, and gives the function that writes it and returns its keys.
 * Clients with equal values write the very same Yjs items, under a client id made from the contents,
 * so Yjs takes them for one write and never sends them to a server that has them.
 */
export function planSeed(values: Values, value: unknown, target: Target): () => string[] {
  const { doc, map, name, version, text } = target
  const encoded = values.encode(value)
  const variant = variantOf(values, '', value)
  const part = { tag: '', variant, order: ANY_ORDER, value, outline: outlineOf(values, value) }
  const content = partText(part, encoded)
  const texts = textsIn(values, '', part, text)
  // All that decides the items is hashed, since one id must never stand for two different writes.
  const fingerprint = [layoutKey, name, version, variant, content, ...texts.map(([at]) => at)]
  const tag = seedTag(encoded.length, fingerprint.join('\n'))

  return () => {
    const entries: [string, unknown][] = [
      [layoutKey, true],
      [versionKey(version), true],
      [keyFor(SIGN.part, stepInto('', variant), tag), content],
      ...texts.map(([at, string]): [string, Text] => [
        keyFor(SIGN.text, at, tag),
        new Text(string),
      ]),
    ]
    const [ownId, sharedId] = [doc.clientID, hash32(tag)]
    // An item refers to any earlier one under its key, even a deleted one, and so would differ.
    if (!map._map.size && !getState(doc.store, sharedId)) doc.clientID = sharedId
    try {
      for (const [key, content] of entries) map.set(key, content)
    } finally {
      doc.clientID = ownId
    }
    return entries.map(([key]) => key)
  }
}
