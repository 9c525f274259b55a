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

type Rebuilt<S extends Shape, V> = (S & { readonly newValue: V })['rebuilt']

// The writing methods are present but cannot be called. That keeps a part of a snapshot
// assignable into a draft, which `readonly T[]` is not.
type Uncallable<Writable, ReadOnly> = {
  readonly [Name in Exclude<keyof Writable, keyof ReadOnly>]: never
}

/** An array in a snapshot. */
export interface SnapshotArray<T>
  extends ReadonlyArray<T>, Uncallable<unknown[], readonly unknown[]> {}

/** A native Map in a snapshot. */
export interface SnapshotMap<K, V>
  extends ReadonlyMap<K, V>, Uncallable<Map<unknown, unknown>, ReadonlyMap<unknown, unknown>> {}

/** A native Set in a snapshot. */
export interface SnapshotSet<T>
  extends ReadonlySet<T>, Uncallable<Set<unknown>, ReadonlySet<unknown>> {}

/** A value as the store hands it out: read-only at every depth. */
export type Snapshot<T> = unknown extends T
  ? T
  : T extends Atom
    ? T
    : T extends { readonly '~shape': infer S extends Shape }
      ? Rebuilt<S, Snapshot<S['value']>>
      : T extends readonly (infer Item)[]
        ? Item[] extends T
          ? SnapshotArray<Snapshot<Item>>
          : T extends SnapshotArray<unknown>
            ? T
            : { [K in keyof T]: Snapshot<T[K]> } & Readonly<T>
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
      ? Rebuilt<S, Draft<S['value']>>
      : T extends readonly (infer Item)[]
        ? Item[] extends T
          ? Draft<Item>[]
          : T extends SnapshotArray<unknown>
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
