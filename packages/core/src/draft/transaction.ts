import { checkCallback, isObject, tagOf, UNCHECKED, VarveError } from '@varve/collections/protocol'
import { showPath, type Path } from '../value/path'
import { releaseCopies } from './copied'
import { development } from './development'
import { replaceHiddenDrafts } from './hidden-drafts'
import { restoreInstances } from './instances'
import type { Scope } from './scope'
import { settle } from './settle'
import { draftStateOf, stateOf, type DraftState } from './state'

export function refuseToDraft(value: unknown, path: Path = []): never {
  const what = isObject(value)
    ? 'an opaque value or an unmarked class'
    : value == null
      ? value
      : `a ${typeof value}`
  const where = path.length ? ` at ${showPath(path)}` : ''
  throw new VarveError(
    'not-draftable',
    `A recipe cannot edit ${what}${where}. Replace it with set().`,
  )
}

/** The root draft of a transaction. `fresh` says that the base has never been settled. */
export const openDraft = (scope: Scope, base: unknown, fresh: boolean): DraftState =>
  (isObject(base) && draftStateOf(scope, base, fresh)) || refuseToDraft(base)

/** Whoever catches a recipe's error, such as a test runner, reads it after its drafts have ended. */
function withoutDrafts(error: unknown): unknown {
  try {
    if (!isObject(error) || stateOf(error)) return settle(error, UNCHECKED)
    return replaceHiddenDrafts(error, (draft) => settle(draft, UNCHECKED))
  } catch {
    return error
  }
}

/** Runs a recipe, and refuses the two return values that show a misunderstanding. */
export function runRecipe(state: DraftState, recipe: (draft: never) => unknown) {
  const { scope } = state
  const { writes } = scope
  checkCallback(recipe)
  let returned
  try {
    returned = recipe(state.draft as never)
  } catch (error) {
    throw withoutDrafts(error)
  }
  if (!isObject(returned)) return
  const draft = stateOf(returned)
  if (!draft && typeof (returned as PromiseLike<unknown>).then === 'function') {
    // The rest of the recipe will fail on its ended draft, and this error has said why.
    ;(returned as PromiseLike<unknown>).then(undefined, () => {})
    throw new VarveError(
      'async-recipe',
      'A recipe cannot be async. Await first and then update, or use begin().',
    )
  }
  if (
    scope.writes === writes &&
    (draft ? draft.link?.derived : returned !== scope.lastAtom && returned !== state.base)
  ) {
    throw new VarveError(
      'returned-value',
      'The recipe returned a new object and wrote nothing. Change the draft, or replace the value with set().',
    )
  }
  if (development && draft?.link?.derived) scope.returned = draft
}

/** The value that a transaction has made. The caller then ends its scope. */
export function finishDraft(state: DraftState): unknown {
  const written = restoreInstances(state.scope)
  if (written) {
    const orMark = tagOf(written) === 'Object' ? ', mark its class immerable,' : ''
    throw new VarveError(
      'frozen',
      `The recipe changed an instance of ${written.constructor.name}, which cannot be drafted. Replace it${orMark} or wrap it in opaque().`,
    )
  }
  const value = settle(undefined, state.scope.level, state)
  development?.checkKept(state.scope)
  return value
}

/** Ends a transaction, committed or not. */
export function endScope(scope: Scope) {
  if (!scope.ended) restoreInstances(scope)
  releaseCopies(scope)
  scope.end()
}
