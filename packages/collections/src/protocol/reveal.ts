// A collection keeps its items in private fields, where `assert.deepEqual` and a browser's console
// cannot read them. Outside production each instance also gets an own property that lists them.
// Defining it takes about as long as a push, so production does without.

import { readMode } from './development'
import { addConsoleFormatter } from './console-formatter'
import { protocolOf, type Collection } from './protocol'

/**
 * Every collection holds this in its field `_varve`. `structuredClone` would copy a collection as an
 * empty object; it cannot copy a function, so it throws instead, and quotes this one's source.
 */
export const UNCLONEABLE = () => 'A Varve collection: use serialize() or toArray()'

/**
 * Gives a class a name that outlasts bundling, and an inherited `_items`, which consoles offer and
 * chai compares. The underscore makes React's profiler skip it.
 */
export function nameClass(type: { readonly prototype: object }, name: string) {
  Object.defineProperty(type, 'name', { value: name })
  Object.defineProperties(type.prototype, {
    // A console takes the name from this only if it is no getter.
    [Symbol.toStringTag]: { value: name },
    _items: {
      enumerable: true,
      get(this: Collection) {
        return [...this]
      },
    },
  })
  reveal?.prototype(type.prototype)
}

function createReveal() {
  const listed = new WeakMap<Collection, unknown[]>()
  const same = (a: unknown[], b: unknown[]) =>
    a.length === b.length && a.every((item, index) => Object.is(item, b[index]))

  const items = {
    enumerable: true,
    // The same array while the items are the same, or Redux's check would report a mutation.
    get(this: Collection) {
      const [now, before] = [[...this], listed.get(this)]
      const depth = protocolOf(this)?.kind === 'map' ? 1 : 0
      if (before && same(before.flat(depth), now.flat(depth))) return before
      listed.set(this, now)
      return now
    },
  }

  // A constructor that returns its argument lets a subclass add a private field to any object.
  const Adopt = function (target: object) {
    return target
  } as unknown as new (target: object) => object

  class Sized extends Adopt {
    // eslint-disable-next-line no-unused-private-class-members -- a console's preview reads it
    readonly #size: number
    constructor(collection: object, size: number) {
      super(collection)
      this.#size = size
    }
  }

  addConsoleFormatter()
  return {
    // Jest and Vitest compare an iterable's items and then its properties. The second pass would
    // double the work at each level of nesting, and Jest's ignores `toMatchObject`'s leniency.
    // They skip it for what has the brands of Immutable.js's ordered set.
    prototype(prototype: object) {
      for (const brand of readMode() === 'test' ? ['SET', 'ORDERED'] : []) {
        Object.defineProperty(prototype, `@@__IMMUTABLE_${brand}__@@`, { value: true })
      }
    },
    items: (collection: object) => void Object.defineProperty(collection, '_items', items),
    /** For a collection whose size will never change. Call it once. */
    size: (collection: object, size: number) => void new Sized(collection, size),
  }
}

/** Shows a new instance to tools. `undefined` in production: see development.ts for the `try`. */
export const reveal = /* @__PURE__ */ (() => {
  try {
    if (process.env.NODE_ENV !== 'production') return createReveal()
  } catch {
    return createReveal()
  }
})()
