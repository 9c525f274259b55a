import { ImmutableMap, ImmutableSet, SortedMap, SortedSet } from 'varve'
import { count } from './support'

/** Distinct keys of every kind. */
export const mixedKeys = [
  ...[
    NaN,
    null,
    undefined,
    true,
    false,
    'true',
    '',
    '__proto__',
    'constructor',
    '1',
    1n,
    2n ** 80n,
  ],
  ...[Infinity, 2 ** 31, -(2 ** 31), 2 ** 53, Symbol('a'), Symbol('a'), Symbol.for('a'), () => 0],
  ...count(15).flatMap((n) => [n, -(n + 1) * 1024, n + 0.5, `key ${n}`, { n }]),
]

/** A class, with ways to treat maps and sets alike: a map stores `{ key }` at each key. */
function describeClass(Class) {
  const isSet = 'add' in Class.prototype
  const itemFor = (key) => (isSet ? key : [key, { key }])
  return {
    Class,
    name: Class.name,
    from: Class.from,
    isSet,
    itemFor,
    withKeys: (keys) => Class.from(keys.map(itemFor)),
    put: (it, key) => (isSet ? it.add(key) : it.set(key, { key })),
  }
}

export const hashedClasses = [ImmutableMap, ImmutableSet].map(describeClass)
export const allClasses = [...hashedClasses, ...[SortedMap, SortedSet].map(describeClass)]
