import {
  accessOf,
  indexOfOriginal,
  isObject,
  predicateOn,
  sortOn,
  spliceAll,
} from '@varve/collections/protocol'
import { copyFields } from '../value/fields'
import type { Drafted, DraftState } from './state'

type Test = (item: unknown, index: number, array: unknown) => unknown
type Method = (state: DraftState, native: Native, args: unknown[]) => unknown
type Native = (this: unknown, ...args: unknown[]) => unknown

const itemsOf = (state: DraftState) => state.read() as unknown as unknown[]

/**
 * Walks the plain items as the array method of that name does, and gives the indexes at which it
 * stops or, for `filter`, that it keeps. A loop is several times quicker than the native method here.
 */
function search(state: DraftState, { name }: Native, [test, self]: unknown[]): number[] {
  const ask = predicateOn(state, self === undefined ? (test as Test) : (test as Test).bind(self))
  const items = itemsOf(state)
  const { length } = items
  const backwards = name.startsWith('findLast')
  const found: number[] = []
  for (let step = 0; step < length; step++) {
    const index = backwards ? length - 1 - step : step
    const item = items[index]
    if (item === undefined && !(index in items) && !name.startsWith('find')) continue
    if (!ask(item, index) !== (name === 'every')) continue
    found.push(index)
    if (name !== 'filter') break
  }
  return found
}

const draftsFound = (state: DraftState, native: Native, args: unknown[]) =>
  search(state, native, args).map((index) => state.child(index))

function splice(state: DraftState, args: unknown[]) {
  const items = state.write(args) as unknown as unknown[]
  return spliceAll<unknown[]>(items, items.length, args)
}

/** What leaves the array is still part of the base, so it too is handed out as a draft. */
const removed = (state: DraftState, item: unknown) =>
  (isObject(item) && state.draftOf(item)?.draft) || item

const groups: Record<string, Method> = {
  some: (state, native, args) => search(state, native, args).length > 0,
  every: (state, native, args) => !search(state, native, args).length,
  'findIndex findLastIndex': (state, native, args) => search(state, native, args)[0] ?? -1,
  'find findLast': (state, native, args) => draftsFound(state, native, args)[0],
  filter: draftsFound,
  'indexOf lastIndexOf includes'(state, native, args) {
    const items = itemsOf(state)
    const found = native.apply(items, args)
    if (found !== -1 && found !== false) return found
    // The array may hold the draft of the object that was given, or the original of its draft.
    const index = indexOfOriginal(items, args[0])
    return index < 0 ? found : native.call(items, items[index], ...args.slice(1))
  },
  push(state, _native, items) {
    const { length } = state.peek() as unknown as unknown[]
    items.forEach((item, offset) => state.assign(`${length + offset}`, item))
    return length + items.length
  },
  unshift(state, _native, items) {
    splice(state, [0, 0, ...items])
    return state.peek().length
  },
  reverse(state, native) {
    native.call(state.write())
    return state.draft
  },
  sort(state, native, args) {
    // A copy is sorted, because the comparator may read the array and make drafts by index.
    const sorted = sortOn(state, () => native.apply(copyFields(state.read()), args))
    state.write()
    state.copy = sorted as Drafted
    return state.draft
  },
  shift: (state, native) => removed(state, native.call(state.write())),
  splice: (state, _native, args) => splice(state, args).map((item) => removed(state, item)),
}

/**
 * Array methods that would draft every item they pass if they ran through the proxy. These run on
 * the plain items and draft only what they return.
 */
export const arrayMethods = new Map<PropertyKey, Native>()

for (const [names, method] of Object.entries(groups)) {
  for (const name of names.split(' ')) {
    const native = Reflect.get([], name) as Native
    arrayMethods.set(name, function (...args) {
      const state = accessOf(this) as DraftState | undefined
      return state ? method(state, native, args) : native.apply(this, args)
    })
  }
}
