import { checkCallback } from '@varve/collections/protocol'
import { shallowEqual } from '../value/shallow-equal'

export type Select = (value: unknown) => unknown
export type Equals = (a: unknown, b: unknown) => boolean

/** `select`, except that a result which equals the one before it gives that one again. */
export function createSelection(select?: Select, equals?: Equals): Select {
  const pick = checkCallback(select ?? ((value: unknown) => value))
  const same = checkCallback(equals ?? (select ? shallowEqual : Object.is))
  let last: { result: unknown } | undefined
  return (value) => {
    const result = pick(value)
    if (!last || !same(last.result, result)) last = { result }
    return last.result
  }
}
