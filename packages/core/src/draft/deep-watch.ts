// Outside production, the watch on an instance reaches into it: nested objects, the contents of
// built-in classes, and whatever its getters show of private fields.

import {
  accessOf,
  bytesOf,
  deepEqual,
  hasTag,
  inDevelopment,
  isObject,
  isOpaque,
  protocolOf,
  tagOf,
} from '@varve/collections/protocol'
import { sameFields } from '../value/fields'
import { fieldsOf, watchFields, type Undo } from './instances'

/** An instance can lead anywhere, so the watch stops after this many fields, entries or bytes. */
const MAX_WATCHED = 100_000
const MAX_OBJECTS = 1000

/** A Map, a Set, or a class with `append`, such as Headers. */
interface Entries {
  entries(): Iterable<[unknown, unknown]>
  delete(key: unknown): unknown
  append?(key: unknown, value: unknown): unknown
  set?(key: unknown, value: unknown): unknown
  add?(key: unknown): unknown
}

function watchContents<T extends unknown[]>(read: () => T, restore: (before: T) => void): Undo {
  const before = read()
  return () => {
    if (sameFields(before, read())) return false
    restore(before)
    return true
  }
}

const watchEntries = (holder: Entries) =>
  watchContents(
    () => [...holder.entries()].flat(),
    (before) => {
      for (const [key] of [...holder.entries()]) holder.delete(key)
      const put = (holder.append ?? holder.set ?? holder.add)!
      for (let at = 0; at < before.length; at += 2) put.call(holder, before[at], before[at + 1])
    },
  )

function warnOfChange(instance: object, what: string) {
  inDevelopment((warn) =>
    warn(
      `A recipe changed ${what} of a ${instance.constructor?.name}, which old states hold too. Replace the instance, mark its class immerable, or wrap it in opaque().`,
    ),
  )
  return false
}

/** As `watchFields`, but filling an empty field is what a cache does, so that only gets a warning. */
function watchNested(holder: object, instance: object): Undo {
  const before = fieldsOf(holder)
  const undo = watchFields(holder)
  return () => {
    const kept = (key: string) =>
      before[key] == null || Object.is(before[key], Reflect.get(holder, key))
    if (!Object.keys(before).every(kept)) return undo()
    return !sameFields(before, fieldsOf(holder)) && warnOfChange(instance, 'a nested field')
  }
}

/** The getters of a class that hides its state. Others are left uncalled: they may have effects. */
function gettersOf(holder: object): [name: string, hasSetter: boolean][] {
  const getters: [string, boolean][] = []
  let hides = !Object.keys(holder).length
  let owner = Reflect.getPrototypeOf(holder)
  for (; owner && Reflect.getPrototypeOf(owner); owner = Reflect.getPrototypeOf(owner)) {
    hides ||= String(owner.constructor).includes('this.#')
    for (const [name, { get, set }] of Object.entries(Object.getOwnPropertyDescriptors(owner))) {
      if (get) getters.push([name, !!set])
    }
  }
  return hides ? getters : []
}

function readGetter(holder: object, name: string): unknown {
  try {
    const value: unknown = Reflect.get(holder, name)
    if (!(value instanceof Promise)) return value
    value.catch(() => {})
  } catch {
    // A getter that throws shows nothing to watch.
  }
}

/** Starts to watch an instance, and all that it leads to. */
export function watchDeeply(instance: object): Undo[] {
  // What the platform itself keeps changing, such as a DOM node or a socket.
  const isLive = (value: object) => 'addEventListener' in value
  if (isLive(instance)) return [watchFields(instance)]
  const undos: Undo[] = []
  const holders = new Set([instance])
  let budget = MAX_WATCHED

  function watch(holder: object): unknown[] {
    const tag = tagOf(holder)
    const bytes = bytesOf(holder)
    const size = bytes?.length ?? (Array.isArray(holder) ? holder.length : 0)
    if (size > budget) return []
    budget -= size
    if (bytes) {
      const before = bytes.slice()
      undos.push(() => !deepEqual(bytes, before) && (bytes.set(before), true))
      return []
    }
    if (Array.isArray(holder)) {
      const restore = (before: unknown[]) =>
        Object.assign(holder, before, { length: before.length })
      undos.push(watchContents(() => holder.slice(), restore))
      return holder
    }
    if (tag === 'Date') {
      const date = holder as Date
      undos.push(
        watchContents<[number]>(
          () => [+date],
          ([time]) => date.setTime(time),
        ),
      )
    }
    let inside: unknown[] = []
    if (hasTag(holder, 'Map', 'Set', 'Headers', 'FormData', 'URLSearchParams')) {
      if (((holder as Set<unknown>).size ?? 0) > budget) return []
      undos.push(watchEntries(holder as Entries))
      inside = [...(holder as Entries).entries()].flat()
    } else if (tag === 'Object' || tag === 'URL') {
      for (const [name, hasSetter] of gettersOf(holder)) {
        const value = readGetter(holder, name)
        // One that gives a new object each time cannot be compared.
        if (!Object.is(value, readGetter(holder, name))) continue
        inside.push(value)
        undos.push(() => {
          if (Object.is(value, readGetter(holder, name))) return false
          return hasSetter ? Reflect.set(holder, name, value) : warnOfChange(holder, `"${name}"`)
        })
      }
    }
    undos.push(holder === instance ? watchFields(holder) : watchNested(holder, instance))
    inside = inside.concat(Object.values(fieldsOf(holder)))
    budget -= inside.length
    return inside
  }

  for (const holder of holders) {
    for (const value of budget > 0 ? watch(holder) : []) {
      if (!isObject(value) || holders.size >= MAX_OBJECTS || accessOf(value)) continue
      if (!isOpaque(value) && !isLive(value) && !protocolOf(value)) holders.add(value)
    }
  }
  return undos
}
