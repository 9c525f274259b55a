import { accessOf, isObject, isPlainObject, type Collection } from '@varve/collections/protocol'
import { kindOf } from './kind'

/** A uniform way to look into a container, for tools that walk a state. */
export interface Contents {
  /** `Object`, `Array`, `Map`, `Set`, or the name of the collection or marked class. */
  readonly name: string
  /** A sequence's keys are its indexes. A set's keys are its members, and so are its values. */
  readonly kind: 'record' | 'sequence' | 'map' | 'set'
  /** O(1), except for a record, whose keys are counted. */
  readonly size: number
  /** The value at a key. Never one that is inherited from a prototype. */
  get(key: unknown): unknown
  has(key: unknown): boolean
  /** Keys with their values, in order, from position `start`. Only a sequence seeks; others skip. */
  entries(start?: number): IterableIterator<[key: unknown, value: unknown]>
}

type Reader = Pick<Contents, 'get' | 'has'>

const ownProperties = (value: object): Reader => ({
  has: (key) => Object.hasOwn(value, key as string),
  get: (key) =>
    Object.hasOwn(value, key as string) ? Reflect.get(value, key as string) : undefined,
})

function describe(
  name: string,
  kind: Contents['kind'],
  reader: Reader,
  count: () => number,
  items?: () => Iterable<unknown>,
): Contents {
  return {
    name,
    kind,
    ...reader,
    get size() {
      return count()
    },
    *entries(start = 0) {
      if (!items) {
        for (let index = start; index < count(); index++) yield [index, reader.get(index)]
        return
      }
      let position = 0
      for (const item of items()) {
        if (position++ < start) continue
        yield kind === 'set' ? [item, item] : (item as [unknown, unknown])
      }
    },
  }
}

/**
 * Looks into a plain object, a marked class, an array, a Map, a Set, a collection or a buffer.
 * Gives `undefined` for whatever Varve treats as one indivisible value. O(1).
 *
 * @example
 * contentsOf(ImmutableMap.of(['a', 1]))?.kind // 'map'
 */
export function contentsOf(value: unknown): Contents | undefined {
  const kind = isObject(value) && kindOf(value)
  if (!kind) return undefined
  if (Array.isArray(value)) {
    return describe('Array', 'sequence', ownProperties(value), () => value.length)
  }
  if (isObject(kind)) {
    const collection = value as Collection
    const draft = accessOf<Collection>(value)
    return describe(
      kind.name,
      kind.kind,
      draft
        ? {
            get: (key) => draft.child(draft.keyFor(key)),
            has: (key) => kind.has(draft.peek(), draft.keyFor(key)),
          }
        : { get: (key) => kind.get(collection, key), has: (key) => kind.has(collection, key) },
      () => collection.size,
      kind.kind === 'sequence' ? undefined : () => collection,
    )
  }
  return describe(
    isPlainObject(value) ? 'Object' : value.constructor.name,
    'record',
    ownProperties(value),
    () => Object.keys(value).length,
    () => Object.entries(value),
  )
}
