import type { Shape } from '@varve/collections/protocol'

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

// The writing methods below cannot be called, because no array, map or set is this string. Unlike
// `readonly T[]`, such a type can still be assigned into a draft.
type ReadOnly = 'This value is read-only. Change it in update().'

/** An array in a snapshot. */
export interface SnapshotArray<T> extends Array<T> {
  readonly [index: number]: T
  readonly length: number
  copyWithin(this: ReadOnly, target: number, start: number, end?: number): this
  fill(this: ReadOnly, value: T, start?: number, end?: number): this
  pop(this: ReadOnly): T | undefined
  push(this: ReadOnly, ...items: T[]): number
  reverse(this: ReadOnly): T[]
  shift(this: ReadOnly): T | undefined
  sort(this: ReadOnly, compare?: (a: T, b: T) => number): this
  splice(this: ReadOnly, start: number, deleteCount?: number, ...items: T[]): T[]
  unshift(this: ReadOnly, ...items: T[]): number
}

/** A native Map in a snapshot. */
export interface SnapshotMap<K, V> extends Map<K, V> {
  clear(this: ReadOnly): void
  delete(this: ReadOnly, key: K): boolean
  set(this: ReadOnly, key: K, value: V): this
}

/** A native Set in a snapshot. */
export interface SnapshotSet<T> extends Set<T> {
  add(this: ReadOnly, member: T): this
  clear(this: ReadOnly): void
  delete(this: ReadOnly, member: T): boolean
}

type Positions<Tuple> = Extract<keyof Tuple, `${number}` | 'length'>

/** A value as the store hands it out: read-only at every depth. */
export type Snapshot<T> = unknown extends T
  ? T
  : T extends Atom
    ? T
    : T extends { readonly '~shape': infer S extends Shape }
      ? (S & { readonly newValue: { is: Snapshot<S['value']> } })['rebuilt']
      : T extends readonly (infer Item)[]
        ? Item[] extends T
          ? SnapshotArray<Snapshot<Item>>
          : number extends T['length']
            ? { readonly [K in keyof T]: Snapshot<T[K]> }
            : SnapshotArray<Snapshot<Item>> & { readonly [K in Positions<T>]: Snapshot<T[K]> }
        : T extends ReadonlyMap<infer K, infer V>
          ? SnapshotMap<K, Snapshot<V>>
          : T extends ReadonlySet<infer Member>
            ? SnapshotSet<Snapshot<Member>>
            : { readonly [K in keyof T]: Snapshot<T[K]> }

type Writable<T> = unknown extends T
  ? T
  : T extends Atom
    ? T
    : T extends { readonly '~shape': infer S extends Shape }
      ? (S & { readonly newValue: { is: Draft<S['value']> } })['rebuilt']
      : T extends readonly (infer Item)[]
        ? Item[] extends T
          ? Draft<Item>[]
          : { -readonly [K in keyof T]: Draft<T[K]> }
        : T extends ReadonlyMap<infer K, infer V>
          ? Map<K, Draft<V>>
          : T extends ReadonlySet<infer Member>
            ? Set<Draft<Member>>
            : { -readonly [K in keyof T]: Draft<T[K]> }

// `never` for any known type. While `T` is a type parameter it accepts a `T`, which a conditional
// type alone does not.
type WhileGeneric<T> = { generic: T }[T extends unknown ? never : 'generic']

/** A value as a recipe sees it: writable at every depth. */
export type Draft<T> = Writable<T> | WhileGeneric<T>
