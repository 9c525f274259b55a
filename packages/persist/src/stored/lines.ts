// A large value is written as many lines, each a few milliseconds of work, with breaks between them:
//
//   { open: an empty container, key }     { add: some of its entries } ...     { close: true }
//
// An entry that is large itself is opened in turn. A small value is one line that holds it as it is.
import { contentsOf } from '@varve/core'
import {
  assemble,
  emptyLike,
  hasHoles,
  isObject,
  tooLarge,
  type Assembly,
  type Settled,
} from '@varve/core/internal'
import { codeOf } from '../errors'
import { BREAK, type Task } from '../task'
import type { Path } from '../values'
import type { Codec, OnLeftOut } from './codec'
import { corrupt, lengthOf } from './records'

/**
 * How many values a line holds. Sixteen characters or bytes count as one. Shorter lines would cost
 * more in all: Chromium keeps each in a file of its own.
 */
const LINE_WEIGHT = 80_000
/** The first lines are shorter, since the engine has yet to optimise the code that handles them. */
const FIRST_WEIGHT = 2000
/** What an entry of a map, a set or a large object weighs besides its contents. */
const ENTRY_WEIGHT = 4
/** What a collection or any other instance weighs besides its contents. */
const INSTANCE_WEIGHT = 10
/** Deeper values are not counted, which also ends a cycle. */
const MAX_LEVELS = 64

/**
 * Keys that are texts are joined into one. V8 would put each short one from `JSON.parse` in its table
 * of names, which is slow, and stops the page whenever the table grows.
 */
const KEY_SEPARATOR = '|'
const canJoin = (key: unknown) => typeof key === 'string' && !key.includes(KEY_SEPARATOR)

/** What is left of `room` after a value. It stops counting below zero. */
function spend(value: unknown, room: number, level: number): number {
  if (typeof value === 'string') return room - 1 - (value.length >> 4)
  if (!isObject(value) || level++ > MAX_LEVELS) return room - 1
  if (value.constructor === Object) {
    for (const key in value) if ((room = spend(value[key as never], room, level)) < 0) break
    return room - 1
  }
  if (Array.isArray(value)) {
    for (let at = 0; at < value.length && room >= 0; at++) room = spend(value[at], room, level)
    return room - 1
  }
  const contents = contentsOf(value)
  room -= INSTANCE_WEIGHT
  if (!contents) return room - (((value as ArrayBuffer).byteLength ?? (value as Blob).size) >> 4)
  if (contents.kind !== 'sequence') room -= contents.size * ENTRY_WEIGHT
  if (contents.size > room) return -1
  const items = contents.kind === 'record' ? Object.values(value) : (value as Iterable<unknown>)
  for (const item of items) if ((room = spend(item, room, level)) < 0) break
  return room
}

const weigh = (value: unknown) => LINE_WEIGHT - spend(value, LINE_WEIGHT, 0)

/** Throws `too-large` as soon as the lines are longer than `limit`. */
export function* writeLines(root: object, codec: Codec, limit: number, onLeftOut: OnLeftOut) {
  if (weigh(root) <= LINE_WEIGHT) {
    const line = yield* codec.write(root, onLeftOut)
    if (line.length > limit) throw tooLarge(limit)
    return [line]
  }
  const lines: string[] = []
  let length = 0
  const nextRoom = () => Math.min(LINE_WEIGHT, FIRST_WEIGHT * 2 ** lines.length)

  /** `keyAt` gives the container's key for one in the line's `add`. */
  function* emit(line: object, path: Path, keyAt = (key: unknown) => key): Task {
    const text = yield* codec.write(line, ([, key, ...rest], error) =>
      onLeftOut([...path, keyAt(key), ...rest], error),
    )
    if ((length += text.length) > limit) throw tooLarge(limit)
    lines.push(text)
  }

  const canSplit = (value: unknown): value is object =>
    !!contentsOf(value) &&
    !(Array.isArray(value) && hasHoles(value)) &&
    !codec.hasCodec(value) &&
    !codec.leavesOut(value)

  function* split(container: object, path: Path, key?: unknown): Task {
    const { kind } = contentsOf(container)!
    const isKeyed = kind === 'record' || kind === 'map'
    const overhead = kind === 'sequence' ? 0 : ENTRY_WEIGHT
    let [keys, values]: [unknown[], unknown[]] = [[], []]
    let [index, room] = [0, nextRoom()]
    function* flush(): Task {
      if (!values.length) return
      yield BREAK
      if (kind === 'set') yield* emit({ add: new Set(values) }, path)
      else if (!isKeyed || keys.every(canJoin)) {
        const line = isKeyed ? { add: values, keys: keys.join(KEY_SEPARATOR) } : { add: values }
        yield* emit(line, path, (at) => keys[at as number])
      } else yield* emit({ add: new Map(keys.map((key, at) => [key, values[at]])) }, path)
      ;[keys, values] = [[], []]
      room = nextRoom()
      yield BREAK
    }

    yield* emit({ open: emptyLike(container), key }, path)
    for (const item of kind === 'record' ? Object.keys(container) : (container as unknown[])) {
      const entry = kind === 'record' ? [item, container[item as never]] : (item as unknown[])
      const value = isKeyed ? entry[1] : item
      const weight = weigh(value) + (isKeyed ? weigh(entry[0]) : 0) + overhead
      if (weight > room) yield* flush()
      if (weight > LINE_WEIGHT && canSplit(value)) {
        yield* split(value, [...path, isKeyed ? entry[0] : index], isKeyed ? entry[0] : undefined)
      } else {
        keys.push(isKeyed ? entry[0] : index)
        values.push(value)
        room -= weight
      }
      index++
    }
    yield* flush()
    yield* emit({ close: true }, path)
  }

  yield* split(root, [])
  return lines
}

interface Opened {
  readonly assembly: Assembly
  readonly kind: string
  readonly key: unknown
}

/** Adds a line's entries, if they are of the container's kind. */
function addTo({ assembly, kind }: Opened, add: unknown, joinedKeys: unknown): boolean {
  const isKeyed = kind === 'record' || kind === 'map'
  if (isKeyed && Array.isArray(add) && typeof joinedKeys === 'string') {
    const keys = joinedKeys.split(KEY_SEPARATOR)
    if (keys.length !== add.length) return false
    keys.forEach((key, at) => assembly.add(add[at], key))
  } else if (add instanceof (isKeyed ? Map : kind === 'set' ? Set : Array))
    add.forEach(assembly.add)
  else return false
  return true
}

function* withBreaks<T>(work: Generator<void, T>): Task<T> {
  for (let step; ; yield BREAK) if ((step = work.next()).done) return step.value
}

/** The value in some lines. What came in many is settled to `level` on the way. */
export function* readLines(
  lines: readonly string[],
  codec: Codec,
  level: Settled,
  onRead?: (length: number) => void,
): Task<unknown> {
  if (lengthOf(lines) > codec.maxLength) throw tooLarge(codec.maxLength)
  if (lines.length === 1) return codec.read(lines[0]!)
  const stack: Opened[] = []
  for (const [index, text] of lines.entries()) {
    const { open, key, add, keys, close } = { ...(codec.read(text) as Record<string, unknown>) }
    if (add) yield BREAK
    const top = stack.at(-1)
    const opened = contentsOf(open)
    try {
      if (opened?.size === 0) {
        stack.push({ assembly: assemble(open as object, level), kind: opened.kind, key })
        continue
      }
      if (top && close) {
        const value = yield* withBreaks(stack.pop()!.assembly.finish())
        const parent = stack.at(-1)
        if (!parent && index === lines.length - 1) return value
        parent!.assembly.add(value, parent!.kind === 'set' ? value : top.key)
      } else if (!top || !addTo(top, add, keys)) break
    } catch (error) {
      if (codeOf(error) === 'too-deep') throw error
      break
    }
    onRead?.(text.length)
    yield BREAK
  }
  throw corrupt('its lines do not fit together.')
}
