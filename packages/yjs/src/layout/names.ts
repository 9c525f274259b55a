// A value's address is the list of steps that led to it when it was first written: in turn, which
// container (a variant) and which entry of it (a name). docs/formats.md has the grammar.
import { isObject } from '@varve/core/internal'
import { isSet, KIND, type Kind, type Values } from '../values'

const CONSTANTS = new Map<string, unknown>([true, false, null, undefined].map((c) => [`${c}`, c]))

/** A key or an id as text. */
export function spell(values: Values, key: unknown): string {
  if (typeof key === 'string') return `.${key}`
  if (typeof key === 'bigint') return `${key}n`
  const isPlain = typeof key === 'number' || typeof key === 'boolean' || key == null
  return isPlain ? String(key) : `=${values.encode(key)}`
}

/** The key or id that `spell` gave this text for. Throws at any other text. */
export function unspell(values: Values, text: string): unknown {
  if (text[0] === '.') return text.slice(1)
  const key =
    text[0] === '='
      ? values.decode(text.slice(1))
      : CONSTANTS.has(text)
        ? CONSTANTS.get(text)
        : /^-?\d+n$/.test(text)
          ? BigInt(text.slice(0, -1))
          : Number(text)
  if (!isObject(key) && spell(values, key) !== text) throw new Error('it has a malformed key.')
  return key
}

/** Objects that are stored alike can be different keys. Spaces tell the later ones apart. */
export function distinctName(name: string, isTaken: (name: string) => boolean): string {
  while (name[0] === '=' && isTaken(name)) name += ' '
  return name
}

/** Whether a name is that of a row with an id. */
export const hasId = (name: string) => name[0] === '#'

/** Whether a name is that of a row, which can move. Any other is a key, and names a field. */
export const isRow = (name: string) => hasId(name) || name[0] === '~' || name[0] === '@'

/** The name that a value has if it is a row with an id. Under a key, that key must be its id. */
export function rowName(values: Values, kind: Kind, key: unknown, value: unknown) {
  const id = kind === KIND.sortedSet ? undefined : values.idOf(value)
  if (id === undefined || !values.kindOf(value)) return undefined
  const fits = holdsRows(kind) || key === (kind === KIND.record ? String(id) : id)
  return fits ? `#${spell(values, id)}` : undefined
}

/** Whether a container can have rows with no id. */
export const holdsRows = (kind: Kind) => kind === KIND.sequence || kind === KIND.set

/** Whether an entry has no key to be named by. */
export const isKeyless = (kind: Kind, value: unknown) =>
  kind === KIND.sequence || (kind === KIND.set && isObject(value))

/** Whether a container of this kind can have an entry of this name. Throws at a malformed key. */
export function fits(values: Values, kind: Kind, name: string): boolean {
  if (hasId(name)) return !isObject(unspell(values, name.slice(1))) && kind !== KIND.sortedSet
  if (isRow(name)) return holdsRows(kind)
  if (kind === KIND.record) return name[0] === '.'
  return !isKeyless(kind, unspell(values, name))
}

/** The key that a name stands for in a record or a map, or the member in a set. */
export function keyOf(values: Values, kind: Kind, name: string): unknown {
  const key = unspell(values, hasId(name) ? name.slice(1) : name)
  return kind === KIND.record ? String(key) : key
}

/** Of the entries of a container that have the same claim, one is shown. */
export function claimOf(kind: Kind, name: string): string | undefined {
  if (!hasId(name)) return isRow(name) ? undefined : name
  if (holdsRows(kind)) return name
  const key = name.slice(1)
  return kind !== KIND.record || key[0] === '.' ? key : `.${key.replace(/(?<=\d)n$/, '')}`
}

/** The variant of a value that is shared whole. */
export const WHOLE = ''

/**
 * Which container a value is, among those that have been at its address: its kind and, in a field,
 * its id. So an edit of one record never lands in another that has replaced it.
 */
export function variantOf(values: Values, name: string, value: unknown): string {
  const kind = values.kindOf(value)
  const id = kind && !isRow(name) ? values.idOf(value) : undefined
  return (kind ?? WHOLE) + (id === undefined ? '' : spell(values, id))
}

export const kindIn = (variant: string) => variant[0] as Kind

const KINDS = Object.values(KIND)

export const isVariant = (variant: string) => KINDS.includes(kindIn(variant))

/** Whether an entry is a member of a set that is its own name, and so has nothing inside to edit. */
export const isMember = (kind: Kind, name: string) => isSet(kind) && !isRow(name)

/** An address is kept as the inside of a JSON array, so that a step is added by appending. */
export const stepInto = (address: string, step: string) =>
  address ? `${address},${JSON.stringify(step)}` : JSON.stringify(step)
