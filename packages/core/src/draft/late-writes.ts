// A recipe may put in an object of its own, write to it through the draft, and then write to the
// object itself. The draft has a copy by then, which the later write has to reach.

import { isObject, refuse, UNCHECKED } from '@varve/collections/protocol'
import { putField, sameFields } from '../value/fields'
import { RECORD, type Fields } from '../value/kind'
import { forEachChild, setChild } from './children'
import { settle } from './settle'
import type { DraftState } from './state'

export function refuseLateWrite(): never {
  refuse(
    'The recipe changed the same data through a draft and through the object that it had put in. After putting it in, write through the draft alone.',
  )
}

const agreeAt = (a: Fields, b: Fields, key: PropertyKey) =>
  Object.is(a[key], b[key]) && key in a === key in b

function mergeFields(copy: Fields, copiedFrom: Fields, base: Fields) {
  for (const key of Reflect.ownKeys({ ...copiedFrom, ...base })) {
    if (agreeAt(base, copiedFrom, key)) continue
    if (!agreeAt(copy, copiedFrom, key)) refuseLateWrite()
    if (key in base) putField(copy, key, base[key])
    else delete copy[key]
  }
}

/** Brings a fresh draft up to date with its base. Only a record's fields can be merged. */
export function takeLateWrites(state: DraftState) {
  const { base, copy, copiedFrom, kind } = state
  const same = isObject(kind) ? kind.same : sameFields
  if (copiedFrom && !same(base, copiedFrom)) {
    const latest = (state.copiedFrom = state.copyOf(base))
    if (kind === RECORD) mergeFields(copy!, copiedFrom, latest)
    else if (same(copy!, copiedFrom)) state.copy = state.copyOf(latest)
    else refuseLateWrite()
  }
  forEachChild(state, (child, key) => {
    if (!child || child.base === state.itemAt(key)) return
    // The key holds another item by now.
    if (settle(child.draft, UNCHECKED) !== child.base) refuseLateWrite()
    setChild(state, key, undefined)
  })
}

/** `takeLateWrites` before a field is read or written, if the base has a late write to that field. */
export function takeLateWriteAt(state: DraftState, key: PropertyKey) {
  const { base, copiedFrom } = state
  // An inherited getter is no field, and must not run here.
  if (
    Object.hasOwn(base, key)
      ? !Object.is(base[key], copiedFrom![key])
      : Object.hasOwn(copiedFrom!, key)
  ) {
    takeLateWrites(state)
  }
}
