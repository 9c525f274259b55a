import { contentsOf, type Contents } from '@varve/core'
import { previewOf, safeCut, UNREADABLE } from '../inspect/preview'

/** The keys to show first, each with those below it. */
type Focus = Map<unknown, Focus>

interface Limits {
  /** Entries of a sequence, map or set, besides those in focus. */
  readonly items: number
  readonly fields: number
  /** Levels below the last key in focus. */
  readonly depth: number
  /** Characters of a string. */
  readonly text: number
  /** How many of the given paths are in focus. */
  readonly paths: number
}

/** Tried in turn until a sketch fits. */
const LIMITS: readonly Limits[] = [
  { items: Infinity, fields: Infinity, depth: 64, text: Infinity, paths: 0 },
  { items: 10, fields: 40, depth: 8, text: 200, paths: 20 },
  { items: 3, fields: 20, depth: 4, text: 100, paths: 5 },
  { items: 1, fields: 12, depth: 2, text: 60, paths: 1 },
  { items: 0, fields: 0, depth: 1, text: 40, paths: 1 },
]

/** Keys that the extension would act on instead of showing. */
const RESERVED = ['$jsan', '__serializedType__', '__proto__']
const OVER_BUDGET = Symbol()

/** What a value adds to a message, in which it is JSON text inside JSON. */
export const bytesOf = (json: unknown): number =>
  new TextEncoder().encode(JSON.stringify(JSON.stringify(json))).length

export const clip = (text: string, length: number): string =>
  text.length > length
    ? `${text.slice(0, safeCut(text, length))}… (${text.length} characters)`
    : text

/** The monitor shows `data` under the given name. */
export const labelled = (name: string, data: object) => ({ __serializedType__: name, data })

// Listing the keys of a large record is slow, and most records stay the same from commit to commit.
const recordKeys = /* @__PURE__ */ new WeakMap<object, string[]>()

function* keysOf(contents: Contents) {
  for (const [key] of contents.entries()) yield key
}

function listKeys(value: object, contents: Contents): [keys: Iterable<unknown>, size: number] {
  if (contents.kind !== 'record') return [keysOf(contents), contents.size]
  const keys = recordKeys.get(value) ?? Object.keys(value)
  if (keys.length > 1000) recordKeys.set(value, keys)
  return [keys, keys.length]
}

/** One attempt at a sketch, which is given up as soon as it is plainly too long. */
class Attempt {
  cut = false
  largest = 0

  constructor(
    private readonly limits: Limits,
    private budget: number,
  ) {}

  draw(value: unknown, focus: Focus | undefined, depth: number): unknown {
    this.spend(3)
    const contents = contentsOf(value)
    if (contents) return this.container(value as object, contents, focus, focus ? 0 : depth)
    const isNumber = Number.isFinite(value) && !Object.is(value, -0)
    if (isNumber || value === null || typeof value === 'boolean') return value
    return this.text(typeof value === 'string' ? value : previewOf(value))
  }

  private container(value: object, contents: Contents, focus: Focus | undefined, depth: number) {
    const { name, kind } = contents
    const [keys, size] = listKeys(value, contents)
    this.largest = Math.max(this.largest, size)
    const limit = kind === 'record' ? this.limits.fields : this.limits.items
    const count = depth < this.limits.depth ? Math.min(limit, size) : 0
    this.spend(count)

    const shown = new Set<unknown>()
    for (const key of keys) if (shown.size === count || shown.add(key).size === count) break
    for (const key of focus?.keys() ?? []) if (contents.has(key)) shown.add(key)
    const hidden = size - shown.size
    this.cut ||= hidden > 0
    const child = (key: unknown) => this.draw(contents.get(key), focus?.get(key), depth + 1)

    let data: unknown[] | Record<string, unknown>
    if (kind === 'set' || (kind === 'sequence' && !hidden)) {
      data = (kind === 'set' ? [...shown] : Array.from(shown, (_, index) => index)).map(child)
      if (hidden > 0) data.push(`… ${hidden} more`)
    } else {
      data = {}
      for (const key of shown) data[this.fieldName(key, data)] = child(key)
      if (hidden > 0) data[this.fieldName('…', data)] = `${hidden} more`
    }
    if (name === 'Object' || (name === 'Array' && !hidden)) return data
    return labelled(kind === 'record' ? name : `${name}(${size})`, data)
  }

  private fieldName(key: unknown, fields: object): string {
    const shown = this.draw(key, undefined, 0)
    const text = typeof shown === 'string' ? shown : JSON.stringify(shown)
    // A map's 1 and '1' read the same, and so may long keys once they are clipped.
    const taken = Object.hasOwn(fields, text) || RESERVED.includes(text)
    return taken ? `${text} (${Object.keys(fields).length})` : text
  }

  private text(text: string): string {
    const clipped = clip(text, this.limits.text)
    this.cut ||= clipped !== text
    this.spend(clipped.length)
    return clipped
  }

  private spend(characters: number) {
    if ((this.budget -= characters) < 0) throw OVER_BUDGET
  }
}

export interface Sketch {
  /** Plain JSON data. */
  readonly shown: unknown
  /** Whether any entry or text is left out. */
  readonly cut: boolean
  /** The size of the largest container that was met. */
  readonly largest: number
}

const MAX_FOCUS_DEPTH = 100

function focusOn(paths: readonly (readonly unknown[])[]): Focus {
  const root: Focus = new Map()
  for (const path of paths) {
    let focus = root
    for (const key of path.slice(0, MAX_FOCUS_DEPTH)) {
      focus = focus.get(key) ?? focus.set(key, new Map()).get(key)!
    }
  }
  return root
}

/**
 * A readable picture of any value in at most `maxBytes`, which shows what lies at `paths` before
 * anything else. It costs O(maxBytes), whatever the value holds.
 */
export function sketch(
  value: unknown,
  maxBytes: number,
  paths: readonly (readonly unknown[])[] = [],
): Sketch {
  for (const limits of LIMITS) {
    const attempt = new Attempt(limits, maxBytes)
    try {
      const shown = attempt.draw(value, focusOn(paths.slice(0, limits.paths)), 0)
      if (bytesOf(shown) <= maxBytes) return { shown, cut: attempt.cut, largest: attempt.largest }
    } catch (error) {
      // An action's argument can be anything: an ended draft, or an object whose getter throws.
      if (error !== OVER_BUDGET) return { shown: UNREADABLE, cut: true, largest: 0 }
    }
  }
  return { shown: '… too large to show', cut: true, largest: 0 }
}
