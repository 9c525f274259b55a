// Vue's `v-model="form.title"` and Svelte's `$form.title = …` assign to a field of the value that
// they were given. So a binding gives them a stand-in, which reads as the snapshot does, for good,
// and turns each assignment into an update of the store.
import { checkDepth, FROZEN, isObject, refuse } from '@varve/collections/protocol'
import { current } from '../draft/produce'
import { settle } from '../draft/settle'
import type { Cursor } from '../store/types'
import { copyFields, putField } from '../value/fields'
import { ARRAY, kindOf, RECORD, type Fields } from '../value/kind'
import { follow, type Route } from './route'
import type { Source } from './source'

const ARRAY_EDITS = /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin)$/

const snapshots = /* @__PURE__ */ new WeakMap<object, object>()

function hasFields(value: unknown): value is Fields {
  const kind = isObject(value) && kindOf(value)
  return kind === RECORD || kind === ARRAY
}

/** The value with each stand-in replaced by its snapshot, so that unchanged parts stay shared. */
function withoutStandIns(value: unknown, depth = 0): unknown {
  if (snapshots.has(value as object)) return snapshots.get(value as object)
  if (!hasFields(value)) return value
  checkDepth(depth)
  let copy: Fields | undefined
  for (const [key, field] of Object.entries(value)) {
    const plain = withoutStandIns(field, depth + 1)
    if (!Object.is(plain, field)) putField((copy ??= copyFields(value)), key, plain)
  }
  return copy ?? value
}

function createStandIn(
  snapshot: Fields,
  wrap: (field: unknown, key: PropertyKey) => unknown,
  edit: (recipe: (draft: Fields) => unknown) => void,
): object {
  const isArray = Array.isArray(snapshot)

  function callEdit(method: string, args: unknown[]) {
    let result: unknown
    edit((draft) => {
      const plainArgs = args.map((arg) => withoutStandIns(arg))
      result = current(Reflect.apply(draft[method] as () => unknown, draft, plainArgs))
    })
    return result
  }

  function get(key: string | symbol) {
    if (Object.hasOwn(snapshot, key)) return wrap(snapshot[key], key)
    // Vue's `toRaw` reads this, and by it a commit knows to store a copy and not the stand-in.
    if (key === '__v_raw') return snapshot
    return isArray && typeof key === 'string' && ARRAY_EDITS.test(key)
      ? (...args: unknown[]) => callEdit(key, args)
      : snapshot[key]
  }

  // The target is a blank, since a proxy may not differ from a frozen one.
  const standIn = new Proxy(isArray ? [] : {}, {
    get: (_, key) => get(key),
    set(_, key, value) {
      edit((draft) => (draft[key] = withoutStandIns(value)))
      return true
    },
    deleteProperty(_, key) {
      edit((draft) => delete draft[key])
      return true
    },
    has: (_, key) => key in snapshot,
    ownKeys: () => Reflect.ownKeys(snapshot),
    getPrototypeOf: () => Reflect.getPrototypeOf(snapshot),
    getOwnPropertyDescriptor(blank, key) {
      const own = Reflect.getOwnPropertyDescriptor(snapshot, key)
      const configurable = !Object.hasOwn(blank, key)
      return own && { value: get(key), writable: true, enumerable: own.enumerable, configurable }
    },
    defineProperty: () => false,
    preventExtensions: () => false,
  })
  snapshots.set(standIn, snapshot)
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
}

export function createBinding(
  caller: string,
  source: Source,
  { onRead, afterWrite }: BindingHooks,
): Binding {
  if (!source.root)
    refuse(`${caller} can write only to a store or a cursor, such as store.at('a').`)
  const cursor = source as Cursor<unknown>
  const made = new WeakMap<object, { standIn: object; route: Route }>()

  function wrap(value: unknown, route: Route): unknown {
    // A collection has no stand-in. Frozen, its rows refuse a write in production too.
    if (!hasFields(value)) return settle(value, FROZEN)
    const known = made.get(value)
    // One object can be at several places, and each of them needs a stand-in of its own.
    if (known?.route.length === route.length) {
      if (known.route.every(({ key }, depth) => key === route[depth]!.key)) {
        known.route = route
        return known.standIn
      }
    }
    const place: { standIn: object; route: Route } = {
      route,
      standIn: createStandIn(
        value,
        (field, key) => {
          onRead?.()
          if (!isObject(field)) return field
          return wrap(field, [...place.route, Array.isArray(value) ? { key, row: field } : { key }])
        },
        (recipe) => {
          follow(cursor, place.route).update((draft) => void recipe(draft as Fields))
          afterWrite?.()
        },
      ),
    }
    made.set(value, place)
    return place.standIn
  }

  return {
    wrap: (value) => wrap(value, []),
    set(value) {
      cursor.set(withoutStandIns(value))
      afterWrite?.()
    },
  }
}
