import { refusePatch } from '../diff/editor'
import { show } from '../value/show'

/** The reference tokens of an RFC 6901 pointer. `field` names it in an error. */
export function parsePointer(pointer: unknown, field: string): string[] {
  if (typeof pointer !== 'string' || (pointer && pointer[0] !== '/')) {
    refusePatch(
      `${field} is ${show(pointer)}, but must be a JSON Pointer: empty, or starting with "/".`,
    )
  }
  if (/~(?![01])/.test(pointer)) refusePatch(`in ${field}, "~" must be followed by 0 or 1.`)
  return pointer
    .split('/')
    .slice(1)
    .map((token) => token.replaceAll('~1', '/').replaceAll('~0', '~'))
}

/** A key as JSON writes it. */
export const keyText = (key: unknown): string =>
  typeof key === 'string' || typeof key === 'number'
    ? String(key)
    : refusePatch(`JSON has strings and numbers as keys, and cannot name ${show(key)}.`)

export const formatPointer = (keys: readonly unknown[]): string =>
  keys.map((key) => `/${keyText(key).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('')
