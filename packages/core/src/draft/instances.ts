// An instance of an unmarked class cannot be drafted or safely frozen. When freezing is on, a write
// to one is found after the recipe, and undone.

import { isOpaque, tagOf } from '@varve/collections/protocol'
import { sameFields } from '../value/fields'
import type { Fields } from '../value/kind'
import type { Scope } from './scope'

/** Puts back what was there when the watch began. Says whether anything had changed. */
export type Undo = () => boolean

/** An object's enumerable fields, and those that an Error hides. */
export function fieldsOf(holder: object): Fields {
  const fields: Fields = { ...holder }
  for (const key of tagOf(holder) === 'Error' ? ['message', 'cause', 'errors'] : []) {
    if (Object.hasOwn(holder, key)) fields[key] = (holder as Fields)[key]
  }
  return fields
}

export function watchFields(holder: object): Undo {
  const fields = fieldsOf(holder)
  return () => {
    if (sameFields(fields, fieldsOf(holder))) return false
    for (const key of Object.keys(holder)) {
      if (!Object.hasOwn(fields, key)) delete (holder as Fields)[key]
    }
    for (const key of Reflect.ownKeys(fields)) Reflect.set(holder, key, fields[key])
    return true
  }
}

export function watchInstance(
  scope: Scope,
  instance: object,
  watch?: (instance: object) => Undo[],
) {
  if (isOpaque(instance) || scope.instances?.has(instance)) return
  ;(scope.instances ??= new Map()).set(instance, watch?.(instance) ?? [watchFields(instance)])
}

/** Undoes any write to a watched instance. Returns an instance that had one. */
export function restoreInstances(scope: Scope): object | undefined {
  if (!scope.instances) return undefined
  let written: object | undefined
  for (const [instance, undos] of scope.instances) {
    for (const undo of undos) if (undo()) written = instance
  }
  return written
}
