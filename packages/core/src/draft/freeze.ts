import {
  DEVELOPMENT,
  FROZEN,
  isOpaque,
  SEALED,
  VarveError,
  type Settled,
} from '@varve/collections/protocol'
import { sameFields } from '../value/fields'
import type { Fields } from '../value/kind'
import type { Scope } from './scope'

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
  if (value instanceof Map || value instanceof Set || value instanceof Date) {
    for (const name of Object.getOwnPropertyNames(Object.getPrototypeOf(value))) {
      if (/^(set|add|delete|clear|getOr)/.test(name)) {
        Reflect.defineProperty(value, name, { value: refuseWrite })
      }
    }
  }
  Object.freeze(value)
}

/** An unmarked class cannot be drafted or safely frozen, so a write to it is found afterwards. */
export function watchInstance(scope: Scope, instance: object) {
  if (!isOpaque(instance) && !ArrayBuffer.isView(instance) && !scope.instances?.has(instance)) {
    ;(scope.instances ??= new Map()).set(instance, { ...instance })
  }
}

/** Undoes any write to a watched instance. Returns the name of a class that had one. */
export function restoreInstances(scope: Scope): string | undefined {
  let written: string | undefined
  scope.instances?.forEach((fields, instance) => {
    if (sameFields(fields, { ...instance })) return
    for (const key of Object.keys(instance)) delete (instance as Fields)[key]
    Object.assign(instance, fields)
    written = instance.constructor.name
  })
  return written
}
