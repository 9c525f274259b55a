// The entries of the document's map, as text. docs/formats.md describes them.
import { VarveError } from '@varve/core'
import { checkDepth, isObject } from '@varve/core/internal'
import { KIND, type Values } from '../values'
import { fits, hasId, isMember, isRow, isVariant, kindIn, WHOLE } from './names'
import { isOrder } from './order'
import type { Part } from './parts'
import { isSeedTag } from './tags'

export const LAYOUT_VERSION = 1

/** The first character of a key. */
export const SIGN = {
  part: '+',
  value: '=',
  place: '>',
  spacing: '^',
  removed: '-',
  text: '*',
  /** For what does not bear on the value. A reader passes over those that it does not know. */
  optional: '?',
} as const

/** An entry's key. An address is given as the inside of its JSON array. */
export const keyFor = (sign: string, address: string, tag = '') => `${sign}${tag}[${address}]`

const TRANSFER = `${SIGN.optional}moved`

export const transferKey = (address: string) => keyFor(TRANSFER, address)

export const isForLaterRelease = (key: string) =>
  key[0] === SIGN.optional && !key.startsWith(`${TRANSFER}[`)

export const layoutKey = `layout ${LAYOUT_VERSION}`
export const versionKey = (version: number) => `version ${version}`
export const adoptionKey = (tag: string, isFiller: boolean) =>
  `${isFiller ? 'included' : 'adopted'} ${tag}`

/** What has replaced the value of a part: a whole value, an empty container, or a `Y.Text`. */
export interface Override {
  readonly variant: string
  readonly value: unknown
  /** The tag of the `Y.Text` that holds the string. */
  readonly text?: string
}

type Steps = readonly string[]

export type Parsed =
  | { readonly is: 'layout' | 'version'; readonly number: number }
  | { readonly is: 'adopted' | 'included'; readonly tag: string }
  | { readonly is: 'part'; readonly steps: Steps; readonly part: Part }
  | { readonly is: 'value'; readonly steps: Steps; readonly override: Override }
  | { readonly is: 'place'; readonly steps: Steps; readonly order: string; readonly host?: Steps }
  | {
      readonly is: 'spacing'
      readonly steps: Steps
      readonly from: string
      readonly to: string
      readonly host?: Steps
    }
  | { readonly is: 'removed'; readonly steps: Steps; readonly removed: boolean }
  | { readonly is: 'transfer'; readonly steps: Steps; readonly content: string | true }

/** A line of JSON, and then what `serialize` wrote, which has no line break. */
const headed = (head: unknown, text: string) => `${JSON.stringify(head)}\n${text}`

export const partText = ({ order, outline }: Pick<Part, 'order' | 'outline'>, encoded: string) =>
  headed(outline ? [order, outline] : [order], encoded)

export const overrideText = (variant: string, encoded: string) =>
  variant === WHOLE ? encoded : headed(variant, encoded)

export const textPointer = (tag: string) => SIGN.text + tag

export const placeText = (order: string, host?: string) => (host ? `${order}[${host}]` : order)

export const spacingText = (from: string, to: string, host?: string) =>
  placeText(`${from} ${to}`, host)

function check(condition: unknown, what: string): asserts condition {
  if (!condition) throw new VarveError('invalid-data', `${what} is malformed.`)
}

const isTag = (tag: string) => /^[\da-z]{1,40}$/.test(tag)

/** A JSON array of strings, none of which needs an escape. */
const UNESCAPED = /^\["[ !#-[\]-\ud7ff]*(?:","[ !#-[\]-\ud7ff]*)*"\]$/

function splitAddress(text: string): unknown[] {
  if (UNESCAPED.test(text)) return text.slice(2, -2).split('","')
  const steps: unknown = JSON.parse(text)
  // Two spellings of one address would be two entries, which clients could apply in either order.
  check(Array.isArray(steps) && JSON.stringify(steps) === text, 'its address')
  return steps
}

/** The steps of an address. With `endsInVariant`, the last may be that of a whole value. */
function parseSteps(values: Values, text: string, endsInVariant: boolean): Steps {
  const steps = splitAddress(text)
  check(steps.length % 2 === +endsInVariant, 'its address')
  checkDepth(steps.length >> 1)
  steps.forEach((step: unknown, index) => {
    check(typeof step === 'string', 'its address')
    if (index % 2) check(fits(values, kindIn(steps[index - 1] as string), step), 'its address')
    else check(isVariant(step) || (step === WHOLE && index === steps.length - 1), 'its address')
  })
  return steps as Steps
}

const ORDER_ALONE = /^\["\w+"\]\n/

function splitHead(text: string): [head: unknown, encoded: string] {
  const end = text.indexOf('\n')
  if (end < 0) return [undefined, text]
  // The usual head. `JSON.parse` would intern its order key, which is slow among many.
  const head = ORDER_ALONE.test(text) ? [text.slice(2, end - 2)] : JSON.parse(text.slice(0, end))
  return [head, text.slice(end + 1)]
}

/** Decodes the value of the entry at `steps`, which has to be what its variant says. */
function decodeAs(values: Values, steps: Steps, variant: string, encoded: string): unknown {
  const value = values.decode(encoded)
  const kind = kindIn(steps.at(-2) ?? WHOLE)
  const name = steps.at(-1) ?? ''
  const inner = isMember(kind, name) ? undefined : values.kindOf(value)
  check(inner === variant[0], 'its value')
  if (hasId(name)) check(inner === KIND.record, 'its row')
  else if (kind === KIND.set && isRow(name)) check(isObject(value), 'its row')
  return value
}

function parseOverride(values: Values, steps: Steps, text: string): Override {
  if (text[0] === SIGN.text) {
    check(isTag(text.slice(1)), 'its tag')
    // Whether a string can stand here at all.
    return {
      variant: WHOLE,
      value: decodeAs(values, steps, WHOLE, values.encode('')),
      text: text.slice(1),
    }
  }
  const [variant = WHOLE, encoded] = splitHead(text)
  check(typeof variant === 'string', 'its value')
  return { variant, value: decodeAs(values, steps, variant, encoded) }
}

/** Whether an entry can bear on how the others are read: a version, a seed, or a seed's adoption. */
export const isHeader = (key: string) =>
  key[0] === SIGN.part ? isSeedTag(key.slice(1, key.indexOf('['))) : key[0]! >= 'a'

/** What an entry says. Throws if it is not one that a client could have written. */
export function parseEntry(values: Values, key: string, content: unknown): Parsed {
  const header = /^(layout|version|adopted|included) (\w+)$/.exec(key)
  if (header) {
    const [, word, detail] = header
    if (word === 'adopted' || word === 'included') return { is: word, tag: detail! }
    check(/^\d{1,15}$/.test(detail!), 'its number')
    return { is: word as 'layout' | 'version', number: Number(detail) }
  }

  const sign = key[0]
  const start = key.indexOf('[')
  const tag = key.slice(1, start)
  check(sign === SIGN.part ? isTag(tag) : sign === SIGN.optional || start === 1, 'its key')
  const steps = parseSteps(values, key.slice(start), sign === SIGN.part)
  check(steps.length > 1 || sign === SIGN.part || sign === SIGN.value, 'its address')
  if (sign === SIGN.removed) {
    check(typeof content === 'boolean', 'its content')
    return { is: 'removed', steps, removed: content }
  }
  if (sign === SIGN.optional) {
    check(content === true || typeof content === 'string', 'its content')
    return { is: 'transfer', steps, content }
  }
  check(typeof content === 'string', 'its content')
  if (sign === SIGN.value)
    return { is: 'value', steps, override: parseOverride(values, steps, content) }
  if (sign === SIGN.part) {
    const [head, encoded] = splitHead(content)
    check(Array.isArray(head) && isOrder(head[0]), 'its order key')
    const variant = steps.at(-1)!
    const owner = steps.slice(0, -1)
    const value = decodeAs(values, owner, variant, encoded)
    return {
      is: 'part',
      steps: owner,
      part: { tag, variant, order: head[0], value, outline: head[1], source: content },
    }
  }
  check(sign === SIGN.place || sign === SIGN.spacing, 'its key')
  const end = content.indexOf('[')
  const order = end < 0 ? content : content.slice(0, end)
  const host = end < 0 ? undefined : parseSteps(values, content.slice(end), true)
  if (sign === SIGN.spacing) {
    const [from, to] = order.split(' ')
    check(isOrder(from) && isOrder(to), 'its order key')
    return { is: 'spacing', steps, from, to, host }
  }
  check(isOrder(order), 'its order key')
  if (!host) return { is: 'place', steps, order }
  const [name, kind] = [steps.at(-1)!, kindIn(host.at(-1)!)]
  const canMove = hasId(name)
    ? fits(values, kind, name)
    : kind === KIND.sequence && kindIn(steps.at(-2)!) === kind
  check(kind && canMove, 'its destination')
  return { is: 'place', steps, order, host }
}
