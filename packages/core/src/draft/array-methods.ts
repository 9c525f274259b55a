import { accessOf, indexOfOriginal, isObject } from '@varve/collections/protocol'
import type { DraftState } from './state'

type Test = (item: unknown, index: number, array: unknown) => unknown
type Method = (state: DraftState, native: Native, args: unknown[]) => unknown
type Native = (this: unknown, ...args: unknown[]) => unknown

const itemsOf = (state: DraftState) => state.read() as unknown as unknown[]

/** Runs a native search over the plain items, and notes the indexes that pass. */
function search(state: DraftState, native: Native, [test, self]: unknown[], passed?: number[]) {
  const { draft } = state
  const bound = self === undefined ? (test as Test) : (test as Test).bind(self)
  return native.call(itemsOf(state), (item: unknown, index: number) => {
    const passes = bound(item, index, draft)
    if (passes) passed?.push(index)
    return passes
  })
}

function draftsFound(state: DraftState, native: Native, args: unknown[]): unknown[] {
  const passed: number[] = []
  search(state, native, args, passed)
  return passed.map((index) => state.child(`${index}`))
}

const edit: Method = (state, native, args) => native.apply(state.write(args), args)

/** What leaves the array is still part of the base, so it too is handed out as a draft. */
const removed = (state: DraftState, item: unknown) =>
  (isObject(item) && state.draftOf(item)?.draft) || item

const groups: Record<string, Method> = {
  'some every findIndex findLastIndex': search,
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
  unshift: edit,
  'sort reverse'(state, native, args) {
    edit(state, native, args)
    // A comparator that reads the array makes drafts, under indexes that now mean other items.
    state.forgetChildren()
    return state.draft
  },
  shift: (state, native, args) => removed(state, edit(state, native, args)),
  splice: (state, native, args) =>
    (edit(state, native, args) as unknown[]).map((item) => removed(state, item)),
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
