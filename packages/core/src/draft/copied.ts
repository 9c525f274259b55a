// Binary data and URLs are written to in ways that no proxy sees. So a recipe that reads one gets a
// copy as its draft, and the commit keeps that copy if it has come to differ.

import {
  builtInOf,
  bytesOf,
  DRAFT,
  equalBuiltIns,
  isOpaque,
  tagOf,
} from '@varve/collections/protocol'
import { refuseLateWrite } from './late-writes'
import type { Scope } from './scope'
import { DraftState, type Drafted } from './state'

/** The kind of such a draft. */
export const COPIED = 3

type Constructor = new (source: unknown) => Drafted

/** A copy that shares nothing with the value, if it is binary data, a URL or search parameters. */
export function copyOf(value: object): Drafted | undefined {
  const bytes = bytesOf(value)
  const tag = tagOf(value)
  const Type = (globalThis as unknown as Record<string, Constructor>)[tag]!
  if (!bytes) {
    return builtInOf(value)?.startsWith('URL') && tag !== 'URLPattern'
      ? new (value.constructor as Constructor)(value)
      : undefined
  }
  if (!ArrayBuffer.isView(value)) {
    return (bytes.length ? (value as ArrayBuffer).slice(0) : new Type(0)) as Drafted
  }
  // A subclass, such as Node's Buffer, may have any constructor and a `slice` that does not copy.
  const copy = Object.setPrototypeOf(new Type(bytes.slice().buffer), Object.getPrototypeOf(value))
  return builtInOf(value) || value.constructor.name === 'Buffer' ? copy : Object.assign(copy, value)
}

export function draftOfCopy(scope: Scope, value: object, fresh: boolean): DraftState | undefined {
  const copy = !isOpaque(value) && copyOf(value)
  if (!copy) return undefined
  const state = new DraftState(scope, value as Drafted, COPIED, fresh, false)
  state.copy = state.made = Object.defineProperty(copy, DRAFT, { value: state, configurable: true })
  if (fresh) state.copiedFrom = copyOf(value)
  ;(scope.copies ??= []).push(copy)
  // Nothing will tell whether the recipe writes to it.
  scope.writes++
  return state
}

/** The value of such a draft. It is never the draft itself, which the recipe may keep and write to. */
export function settleCopy({ base, copy, copiedFrom }: DraftState): object {
  if (equalBuiltIns(copy!, copiedFrom ?? base)) return base
  if (copiedFrom && !equalBuiltIns(base, copiedFrom)) refuseLateWrite()
  return copyOf(copy!)!
}

/** Makes ordinary values of a transaction's copies. */
export function releaseCopies({ copies }: Scope) {
  if (copies) for (const copy of copies) Reflect.deleteProperty(copy, DRAFT)
}
