import {
  checkOverflow,
  deepEqual,
  inDevelopment,
  isObject,
  refuse,
  UNCHECKED,
  VarveError,
  warnOfUnknownOptions,
  type Settled,
} from '@varve/collections/protocol'
import { COPIED } from '../draft/copied'
import { publish } from '../draft/settled'
import { Scope } from '../draft/scope'
import { settle } from '../draft/settle'
import { stateOf, type Drafted, type DraftState } from '../draft/state'
import { endScope, finishDraft, openDraft, refuseToDraft, runRecipe } from '../draft/transaction'
import { kindOf } from '../value/kind'
import { putEntry, readPath, showPath, writableKind, writePath, type Path } from '../value/path'
import type { Notifier } from './notifier'
import type { Transaction, WriteInfo } from './types'

export type Label = string | WriteInfo | undefined

type AnyRecipe = (draft: never) => unknown

/** Filled in when the restart comes. Only transactions hold past ones, so no list of them grows. */
interface FutureRestart {
  touches?: (path: Path) => boolean
  next?: FutureRestart
}

function isRestarted(since: FutureRestart, path: Path): boolean {
  for (; since.next; since = since.next) if (since.touches!(path)) return true
  return false
}

/** The draft one step in, or the indivisible value there. */
function stepInto(parent: unknown, key: unknown): unknown {
  const state = stateOf(parent)
  if (!state) return undefined
  if (isObject(state.kind)) return state.child(key)
  return Object.hasOwn(state.peek(), key as string) ? (parent as Drafted)[key as string] : undefined
}

/** The three ways to write to a store. Each ends in one commit of the whole state. */
export class Writer {
  /** While a recipe runs: the draft of the whole state, which further writes join. */
  #root: DraftState | undefined
  /** The drafts that the running recipes were given, the outermost first. */
  #given: DraftState[] | undefined
  /** A joined recipe's error. Its half-made edits must not commit, even if someone catches it. */
  #failure: { error: unknown } | undefined
  /** See restart.ts. A transaction cannot outlive one that touches its path. */
  nextRestart: FutureRestart = {}

  constructor(
    readonly notifier: Notifier,
    readonly level: Settled,
  ) {}

  get isInRecipe(): boolean {
    return !!this.#root
  }

  update(path: Path, recipe: AnyRecipe, label: Label) {
    if (this.#root) return this.#join(this.#root, path, recipe)
    const scope = new Scope(this.level)
    let state
    try {
      this.#root = openDraft(scope, this.notifier.state, false)
      const given = this.#draftAt(this.#root, path)
      this.#given = [given]
      runRecipe(given, recipe)
      if (this.#failure) throw this.#failure.error
      state = finishDraft(this.#root)
    } finally {
      this.#root = this.#given = this.#failure = undefined
      endScope(scope)
    }
    this.#commit(state, label)
  }

  set(path: Path, value: unknown, label: Label) {
    if (this.#root) return this.#setInDraft(this.#root, path, value)
    const { level, notifier } = this
    if (typeof value === 'function') {
      inDevelopment((warn) => {
        const old = readPath(notifier.state, path)
        if (old == null || typeof old === 'function') return
        warn(
          `set() stores the function itself at ${showPath(path)}. To compute from the old value, use update().`,
        )
      })
    }
    let state
    try {
      if (isObject(value)) value = settle(value, level)
      state = writePath(notifier.state, path, value, level, publish)
    } catch (error) {
      checkOverflow(error)
      throw error
    }
    this.#commit(state, label)
  }

  begin(path: Path, label: Label): Transaction<object> {
    const latest = () =>
      readPath(this.#root ? settle(this.#root.draft, UNCHECKED) : this.notifier.state, path)
    const base = latest()
    const inRecipe = !!this.#root
    const since = this.nextRestart
    if (!isObject(base) || !kindOf(base)) refuseToDraft(base, path)
    const scope = new Scope(this.level)
    const state = openDraft(scope, base, inRecipe)
    return {
      draft: state.draft,
      snapshot: () => settle(state.draft, UNCHECKED),
      abort: () => endScope(scope),
      commit: () => {
        scope.checkOpen()
        // A running recipe's value is a new copy at each look, so identity says nothing of it.
        if (!(inRecipe ? deepEqual : Object.is)(latest(), base) || isRestarted(since, path)) {
          throw new VarveError(
            'conflict',
            `The value at ${showPath(path)} has changed since begin(), so nothing was committed.`,
          )
        }
        let value
        try {
          value = finishDraft(state)
        } finally {
          endScope(scope)
        }
        this.set(path, value, label)
      },
    }
  }

  #commit(state: unknown, label: Label) {
    if (typeof label === 'string') label = { label }
    else if (label) {
      const { origin } = label
      warnOfUnknownOptions('A write', label, ['label', 'args', 'origin'])
      inDevelopment((warn) => {
        if (origin && origin !== 'external' && origin !== 'travel') {
          warn(`A write's origin is "external" or "travel". With "${origin}" it is no undo step.`)
        }
      })
    }
    this.notifier.commit(state, label)
  }

  #draftAt(root: DraftState, path: Path): DraftState {
    if (!path.length) return root
    const value = path.reduce(stepInto, root.draft)
    return stateOf(value) ?? refuseToDraft(value, path)
  }

  #join(root: DraftState, path: Path, recipe: AnyRecipe) {
    const { scope } = root
    const { writes } = scope
    const given = this.#draftAt(root, path)
    this.#given!.push(given)
    try {
      runRecipe(given, recipe)
    } catch (error) {
      if (scope.writes !== writes) this.#failure ??= { error }
      throw error
    } finally {
      this.#given!.pop()
    }
  }

  #setInDraft(root: DraftState, path: Path, value: unknown) {
    const depth = path.length - 1
    const key = path[depth]
    const parent = path.slice(0, depth).reduce(stepInto, root.draft)
    const target = stateOf(path.length ? stepInto(parent, key) : parent)
    root.scope.writes++
    if (target && (target === root || this.#given!.includes(target))) {
      // The recipe still holds this draft, and its next write has to land on the new value.
      const base = settle(value, UNCHECKED)
      if (
        isObject(base) &&
        Object.getPrototypeOf(base) === Object.getPrototypeOf(target.base) &&
        kindOf(base)
      ) {
        target.rebase(base as Drafted)
        value = target.draft
      } else if (target === root || target.kind === COPIED) {
        refuse(
          'Inside a recipe, set() cannot replace the whole state with a value of another type, or the binary data or URL that is being edited.',
        )
      }
      if (target === root) return
    }
    const kind = writableKind(parent, path, depth)
    if (isObject(kind)) putEntry(kind, stateOf(parent)!.writeAt(key, [key, value]), key, value)
    else (parent as Drafted)[key as string] = value
  }
}
