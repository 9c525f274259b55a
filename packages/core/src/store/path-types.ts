import type { Atom, Shape } from '@varve/collections/protocol'

/** The keys that lead one step into a value. */
export type KeyOf<T> = unknown extends T
  ? unknown
  : T extends Atom
    ? never
    : T extends { readonly '~shape': infer S extends Shape }
      ? S['key']
      : T extends readonly unknown[]
        ? number
        : T extends ReadonlyMap<infer K, unknown>
          ? K
          : T extends ReadonlySet<infer Member>
            ? Member
            : keyof T

/** The value one step in, with `undefined` where the key may be missing. */
export type ValueAt<T, K> = unknown extends T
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
          : T extends ReadonlySet<infer Member>
            ? Member | undefined
            : K extends keyof T
              ? string extends keyof T
                ? T[K] | undefined
                : number extends keyof T
                  ? T[K] | undefined
                  : T[K]
              : undefined
