import {
  DEVELOPMENT,
  FROZEN,
  hasTag,
  SEALED,
  VarveError,
  type Settled,
} from '@varve/collections/protocol'

/** The options of `createStore` and `produce`. */
export interface FreezeOptions {
  /** Freeze new data on commit. The default is on unless `process.env.NODE_ENV` is `'production'`. */
  readonly freeze?: boolean
}

export const levelFor = (options?: FreezeOptions): Settled =>
  (options?.freeze ?? DEVELOPMENT) ? FROZEN : SEALED

function refuseWrite(): never {
  throw new VarveError('frozen', 'This value is part of a published state. Change it in update().')
}

/** `Object.freeze`, which on its own would leave a Map, a Set or a Date writable. */
export function freeze(value: object) {
  if (value.constructor !== Object && hasTag(value, 'Map', 'Set', 'Date')) {
    for (const name of Object.getOwnPropertyNames(Object.getPrototypeOf(value))) {
      if (['set', 'add', 'delete', 'clear', 'getOr'].some((start) => name.startsWith(start))) {
        Reflect.defineProperty(value, name, { value: refuseWrite })
      }
    }
  }
  Object.freeze(value)
}
