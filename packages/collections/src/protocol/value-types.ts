import type { Shape } from './protocol'

/** Values that are stored as they are, with nothing inside that is state. */
export type Atom =
  | string
  | number
  | boolean
  | bigint
  | symbol
  | null
  | undefined
  | ((...args: never[]) => unknown)
  | Date
  | RegExp
  | Promise<unknown>
  | ArrayBuffer
  | ArrayBufferView

// Told by their members, so that these types need neither the DOM's nor React's.
type Platform =
  | { addEventListener(...args: never[]): unknown; dispatchEvent(...args: never[]): unknown }
  | { href: string; searchParams: object; toJSON(): string }
  | { getAll(name: string): unknown; has(name: string): boolean; append(...args: never[]): unknown }
  | { size: number; arrayBuffer(): unknown }
  | { readonly $$typeof: symbol }

/** A record may have these three fields too, but its `type` is no component. */
type IsReactElement<T> = T extends { type: infer Type; props: unknown; key: unknown }
  ? (() => never) extends Type
    ? true
    : false
  : false

/** Whether a copy of the public members would lack something: private members, or a constructor. */
export type HasHiddenMembers<T> = { [K in keyof T]: T[K] } extends T ? false : true

/** Whether an object is part of the platform or of React, and so is no state to look into. */
export type IsForeign<T> = T extends Platform
  ? true
  : keyof T extends typeof Symbol.iterator
    ? true
    : IsReactElement<T>

type ReadonlyForm<T> = T extends Atom
  ? never
  : T extends { readonly '~shape': infer S extends Shape }
    ? (S & { readonly newValue: { is: Input<S['value']> } })['rebuilt']
    : T extends readonly (infer Item)[]
      ? Item[] extends T
        ? readonly Input<Item>[]
        : { readonly [K in keyof T]: Input<T[K]> }
      : true extends IsForeign<T> | HasHiddenMembers<T>
        ? never
        : T extends ReadonlyMap<infer K, infer V>
          ? ReadonlyMap<K, Input<V>>
          : T extends ReadonlySet<infer Member>
            ? ReadonlySet<Input<Member>>
            : { readonly [K in keyof T]: Input<T[K]> }

/**
 * What a collection of `T` takes: a `T`, or one whose arrays, maps and sets are read-only. A draft's
 * items are writable at every depth, so without this it would refuse the state's own item type.
 */
export type Input<T> = T | ReadonlyForm<T>
