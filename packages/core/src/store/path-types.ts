import type { Shape } from '@varve/collections/protocol'
import type { Atom } from '../value/types'

/** The keys that lead one step into a value. */
type KeyOf<T> = unknown extends T
  ? unknown
  : T extends Atom
    ? never
    : T extends { readonly '~shape': infer S extends Shape }
      ? S['kind'] extends 'set'
        ? never
        : S['key']
      : T extends readonly unknown[]
        ? number
        : T extends ReadonlyMap<infer K, unknown>
          ? K
          : T extends ReadonlySet<unknown>
            ? never
            : keyof T

/** The value one step in, with `undefined` where the key may be missing. */
type ValueAt<T, K> = unknown extends T
  ? T
  : T extends Atom
    ? undefined
    : T extends { readonly '~shape': infer S extends Shape }
      ? S['value'] | undefined
      : T extends readonly unknown[]
        ? `${K & number}` extends keyof T
          ? T[K & number]
          : T[number] | undefined
        : T extends ReadonlyMap<unknown, infer V>
          ? V | undefined
          : K extends keyof T
            ? string extends keyof T
              ? T[K] | undefined
              : number extends keyof T
                ? T[K] | undefined
                : T[K]
            : undefined

/** The value at the end of a path. */
export type ValueAtPath<T, Path extends readonly unknown[]> = Path extends readonly [
  infer Key,
  ...infer Rest,
]
  ? ValueAtPath<ValueAt<T, Key>, Rest>
  : Path extends readonly []
    ? T
    : unknown

/** `Path` where it is valid. Otherwise its first wrong key is replaced by the keys that would do. */
export type ValidPath<T, Path extends readonly unknown[]> = Path extends readonly [
  infer Key,
  ...infer Rest,
]
  ? [Key] extends [KeyOf<T>]
    ? readonly [Key, ...ValidPath<ValueAt<T, Key>, Rest>]
    : readonly [KeyOf<T>, ...unknown[]]
  : Path
