// The strings that merge by character. Each gets its Y.Text when it is first written: one that two
// clients made on their first edits would be two texts, of which a map keeps one.
import { changedSpans } from '@varve/core/internal'
import { Doc, type Text } from 'yjs'
import { stepInto, WHOLE } from '../layout/names'
import { forEachChild, type Part } from '../layout/parts'
import type { Values } from '../values'

/** What is left of the paths in the option `text`, seen from one value. */
export type TextPaths = readonly (readonly unknown[])[]

export const pathsInto = (paths: TextPaths, key: unknown): TextPaths =>
  paths.length
    ? paths
        .filter(([first]) => first === '*' || (first !== undefined && isKey(first, key)))
        .map((path) => path.slice(1))
    : paths

const isKey = (given: unknown, key: unknown) => given === key || String(given) === key

/** Yjs sends text as UTF-8, which has no half of a surrogate pair. Such a string is shared whole. */
export const isText = (paths: TextPaths, value: unknown): value is string =>
  typeof value === 'string' && paths.some((path) => !path.length) && !/\p{Surrogate}/u.test(value)

/** The addresses and contents of the texts in a part. */
export function textsIn(values: Values, address: string, part: Part, paths: TextPaths) {
  const texts: [address: string, text: string][] = []
  const collect = (address: string, part: Part, paths: TextPaths) => {
    if (isText(paths, part.value)) texts.push([address, part.value])
    if (part.variant === WHOLE || !paths.some((path) => path.length)) return
    const inside = stepInto(address, part.variant)
    forEachChild(values, part, (name, child, key) => {
      const rest = pathsInto(paths, key)
      if (rest.length) collect(stepInto(inside, name), child, rest)
    })
  }
  collect(address, part, paths)
  return texts
}

/** Replaces the characters from `start` to `end` of the old string. */
type Splice = readonly [start: number, end: number, inserted: string]

const isLowSurrogate = (text: string, index: number) => text.charCodeAt(index) >> 10 === 0x37

/** The one splice that leaves out what both strings start and end with. */
function trimmed(before: string, after: string, offset: number): Splice {
  const shorter = Math.min(before.length, after.length)
  let [head, tail] = [0, 0]
  while (head < shorter && before[head] === after[head]) head++
  if (isLowSurrogate(before, head)) head--
  while (head + tail < shorter && before.at(-1 - tail) === after.at(-1 - tail)) tail++
  if (isLowSurrogate(before, before.length - tail)) tail--
  return [offset + head, offset + before.length - tail, after.slice(head, after.length - tail)]
}

const wordsOf = (text: string) => text.match(/[\p{L}\p{N}]+|[^]/gu) ?? []

/** Ascending. Changes are told apart by words, since single letters would match by chance. */
function splicesBetween(before: string, after: string): Splice[] {
  if (before === after) return []
  const [start, end, inserted] = trimmed(before, after, 0)
  const [old, now] = [wordsOf(before.slice(start, end)), wordsOf(inserted)]
  let [word, offset] = [0, start]
  return changedSpans(old, now).map(([from, to, newFrom, newTo]) => {
    while (word < from) offset += old[word++]!.length
    return trimmed(old.slice(from, to).join(''), now.slice(newFrom, newTo).join(''), offset)
  })
}

/** Makes in a text the edit from `before` to `after`. What else has reached the text stays. */
export function editText(text: Text, before: string, after: string) {
  const theirs = splicesBetween(before, text.toString())
  // The stretches of `before` that the text still has, each with how far it has shifted.
  const kept: [start: number, end: number, shift: number][] = []
  let [from, shift] = [0, 0]
  for (const [start, end, inserted] of theirs) {
    kept.push([from, start, shift])
    shift += inserted.length - (end - start)
    from = end
  }
  kept.push([from, before.length, shift])
  kept.reverse()

  for (const [start, end, inserted] of splicesBetween(before, after).reverse()) {
    // In front of what it replaces, so that what another client adds to the end of that stays behind.
    const [, last, shift] = kept.find(([first]) => first <= start)!
    if (inserted) text.insert(Math.min(start, last) + shift, inserted)
    for (const [first, last, shift] of kept) {
      const [low, high] = [Math.max(start, first), Math.min(end, last)]
      if (low < high) text.delete(low + shift + inserted.length, high - low)
    }
  }
}

/** Both sides' edits of a text at this path, or `undefined` if it is no text in all three versions. */
export function mergeText(
  paths: TextPaths,
  path: readonly unknown[],
  versions: readonly unknown[],
) {
  const rest = path.reduce(pathsInto, paths)
  if (!versions.every((version) => isText(rest, version))) return undefined
  const [base, mine, theirs] = versions as [string, string, string]
  const text = new Doc().getText()
  text.insert(0, theirs)
  editText(text, base, mine)
  return text.toString()
}
