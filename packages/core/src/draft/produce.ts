import { FROZEN, refuse, UNCHECKED, warnOfUnknownOptions } from '@varve/collections/protocol'
import type { Draft } from '../value/types'
import { levelFor, type FreezeOptions } from './freeze'
import { Scope } from './scope'
import { settle } from './settle'
import { stateOf } from './state'
import { endScope, finishDraft, openDraft, runRecipe } from './transaction'

/** A function that edits a draft. What it returns, `R`, is ignored, and must not be a promise. */
export type Recipe<T, R = void> = ((draft: Draft<T>) => R) & NotPromise<R>

/** No constraint, unless `R` is a promise. The first test lets `never` and untyped results pass. */
export type NotPromise<R> = [R] extends [string]
  ? unknown
  : [R] extends [PromiseLike<unknown>]
    ? 'A recipe cannot be async. Await first and then update, or use begin().'
    : unknown

/**
 * Runs a recipe on a draft of `base` and returns the result. Costs what the recipe touches.
 *
 * @example
 * produce({ tags: ['a'] }, (draft) => draft.tags.push('b')) // { tags: ['a', 'b'] }
 */
export function produce<T, R = void>(base: T, recipe: Recipe<T, R>, options?: FreezeOptions): T {
  warnOfUnknownOptions('produce', options, ['freeze'])
  const level = levelFor(options)
  const isNested = Scope.open > 0
  // The base may be, or hold, an outer recipe's drafts, which this recipe must not write to.
  if (isNested) base = current(base)
  const scope = new Scope(level)
  try {
    const state = openDraft(scope, base, level === FROZEN || isNested)
    runRecipe(state, recipe)
    return finishDraft(state) as T
  } finally {
    endScope(scope)
  }
}

/**
 * Whether a value is a draft, live or ended. O(1).
 *
 * @example
 * produce({ user: { name: 'Ada' } }, (draft) => {
 *   isDraft(draft.user) // true
 * })
 */
export const isDraft = (value: unknown): boolean => !!stateOf(value)

/**
 * A plain value with what a draft holds now, safe to keep: later edits leave it as it is. Drafts
 * inside any other value are replaced too. Costs what has been touched.
 *
 * @example
 * produce({ tags: ['a'] }, (draft) => {
 *   draft.tags.push('b')
 *   current(draft.tags) // ['a', 'b']
 * })
 */
export const current = <T>(draft: T): T => settle(draft, UNCHECKED)

/**
 * The value that a draft was made from. O(1).
 *
 * @example
 * produce({ count: 1 }, (draft) => {
 *   draft.count++
 *   original(draft).count // 1
 * })
 */
export function original<T>(draft: T): T {
  const state = stateOf(draft)
  if (!state) refuse('original() takes a draft.')
  state.scope.checkOpen()
  return state.base as T
}
