// Vue's `v-model="form.title"` and Svelte's `$form.title = …` assign to a field of the value that
// they were given. So a binding gives them a stand-in, which reads as the snapshot does and turns
// each assignment into an update of the store. Like a draft, it then shows what was assigned.
import { checkDepth, FROZEN, isObject, refuse } from '@varve/collections/protocol'
import { current } from '../draft/produce'
import { settle } from '../draft/settle'
import type { Cursor } from '../store/types'
import { copyFields, putField } from '../value/fields'
import { ARRAY, kindOf, RECORD, type Fields } from '../value/kind'
import { checkIndexes, isSameOrigin, locate, type Origin, type ReadPlace } from './place'
import type { Source } from './source'

const ARRAY_EDITS = /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin)$/
const EDITS_BY_INDEX = /^(splice|fill|copyWithin)$/
const ARRAY_SEARCHES = /^(indexOf|lastIndexOf|includes)$/

const places = /* @__PURE__ */ new WeakMap<object, ReadPlace>()

function hasFields(value: unknown): value is Fields {
  const kind = isObject(value) && kindOf(value)
  return kind === RECORD || kind === ARRAY
}

/** The value with each stand-in replaced by its snapshot, so that unchanged parts stay shared. */
function withoutStandIns(value: unknown, depth = 0): unknown {
  const place = places.get(value as object)
  if (place) return place.snapshot
  if (!hasFields(value)) return value
  checkDepth(depth)
  let copy: Fields | undefined
  for (const [key, field] of Object.entries(value)) {
    const plain = withoutStandIns(field, depth + 1)
    if (!Object.is(plain, field)) putField((copy ??= copyFields(value)), key, plain)
  }
  return copy ?? value
}

/** What a stand-in asks of its binding. */
interface Access extends BindingHooks {
  wrap(value: unknown, origin: Origin): unknown
  edit(place: ReadPlace, isByIndex: boolean, recipe: (draft: Fields) => unknown): void
}

function createStandIn(place: ReadPlace, { wrap, edit, onRead, isHydrating }: Access): object {
  const isArray = Array.isArray(place.snapshot)

  function callEdit(method: string, args: unknown[]) {
    let result: unknown
    edit(place, EDITS_BY_INDEX.test(method), (draft) => {
      const plainArgs = args.map((arg) => withoutStandIns(arg))
      const given = Reflect.apply(draft[method] as () => unknown, draft, plainArgs)
      result = given === draft ? standIn : current(given)
    })
    return result
  }

  function get(key: string | symbol) {
    const { snapshot } = place
    // Vue's `toRaw` reads this, and by it a commit knows to store a copy and not the stand-in.
    if (key === '__v_raw') return snapshot
    onRead?.()
    const field = snapshot[key]
    if (Object.hasOwn(snapshot, key)) {
      return isObject(field) ? wrap(field, { parent: place, key, siblings: snapshot }) : field
    }
    if (!isArray || typeof key !== 'string') return field
    if (ARRAY_EDITS.test(key)) return (...args: unknown[]) => callEdit(key, args)
    if (!ARRAY_SEARCHES.test(key)) return field
    // An edited row has two stand-ins, which show one snapshot.
    return (item: unknown, ...rest: unknown[]) =>
      Reflect.apply(field as () => unknown, place.snapshot, [
        places.get(item as object)?.snapshot ?? item,
        ...rest,
      ])
  }

  function set(key: string | symbol, value: unknown) {
    const plain = withoutStandIns(value)
    // Svelte gives an empty field its input's default, but the store may have filled it by now.
    const isDefault = place.snapshot[key] == null && isHydrating?.()
    edit(place, true, (draft) => (isDefault ? (draft[key] ??= plain) : (draft[key] = plain)))
    // `(form.a ??= {}).b = 1` goes on to write to the snapshot itself, which must throw.
    if (hasFields(value) && place.snapshot[key] === value) settle(value, FROZEN)
    return true
  }

  // The target is a blank, since a proxy may not differ from a frozen one.
  const standIn: object = new Proxy(isArray ? [] : {}, {
    get: (_, key) => get(key),
    set: (_, key, value) => set(key, value),
    deleteProperty(_, key) {
      edit(place, true, (draft) => delete draft[key])
      return true
    },
    has: (_, key) => key in place.snapshot,
    ownKeys: () => Reflect.ownKeys(place.snapshot),
    getPrototypeOf: () => Reflect.getPrototypeOf(place.snapshot),
    getOwnPropertyDescriptor(blank, key) {
      const own = Reflect.getOwnPropertyDescriptor(place.snapshot, key)
      const configurable = !Object.hasOwn(blank, key)
      return own && { value: get(key), writable: true, enumerable: own.enumerable, configurable }
    },
    defineProperty: () => false,
    preventExtensions: () => false,
  })
  places.set(standIn, place)
  return standIn
}

/** A cursor, for frameworks that write by assignment. */
export interface Binding {
  /** What to give the framework for a value of the cursor: the same thing for the same value. */
  wrap(value: unknown): unknown
  set(value: unknown): void
}

interface BindingHooks {
  /** Runs when a field of a stand-in is read. */
  readonly onRead?: () => void
  /** Runs at once after a write, even in a batch, where subscribers have to wait. */
  readonly afterWrite?: () => void
  /** Whether the framework is adopting the server's HTML, and so sees the initial state. */
  readonly isHydrating?: () => boolean
}

export function createBinding(caller: string, source: Source, hooks: BindingHooks): Binding {
  if (!source.root)
    refuse(`${caller} can write only to a store or a cursor, such as store.at('a').`)
  const cursor = source as Cursor<unknown>
  const standIns = new WeakMap<object, object>()
  const access: Access = { ...hooks, wrap, edit }

  function wrap(value: unknown, origin?: Origin): unknown {
    // A collection has no stand-in. Frozen, its rows refuse a write in production too.
    if (!hasFields(value)) return settle(value, FROZEN)
    const known = standIns.get(value)
    const place = known && places.get(known)
    // One object can be at several places, and each of them needs a stand-in of its own.
    if (place?.snapshot === value && isSameOrigin(value, place.origin, origin)) {
      place.origin = origin
      return known
    }
    const standIn = createStandIn({ snapshot: value, origin }, access)
    standIns.set(value, standIn)
    return standIn
  }

  function edit(place: ReadPlace, isByIndex: boolean, recipe: (draft: Fields) => unknown) {
    const cursors = locate(cursor, place)
    const target = cursors.get(place)!
    if (isByIndex) checkIndexes(place, target)
    target.update((draft) => void recipe(draft as Fields))
    // Only these stand-ins show the write. The framework gets new ones, and so sees a change.
    for (const [written, at] of cursors) {
      const now = at.get()
      if (hasFields(now) && kindOf(now) === kindOf(written.snapshot)) written.snapshot = now
    }
    hooks.afterWrite?.()
  }

  return {
    wrap: (value) => wrap(value),
    set(value) {
      cursor.set(withoutStandIns(value))
      hooks.afterWrite?.()
    },
  }
}
