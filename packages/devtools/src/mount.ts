import { VarveError, type Commit, type Cursor, type SerializeOptions } from '@varve/core'
import { checkCursor, shielded, warnOfUnknownOptions } from '@varve/core/internal'
import { previewOf } from './inspect/preview'
import { createPanel, type Panel } from './panel/panel'
import { Session } from './panel/session'

/** Options of `mountDevtools`. Those of `serialize` apply to exported and imported recordings. */
export interface DevtoolsOptions<T = unknown> extends SerializeOptions {
  /** Shown in the store switcher. A recording made under one name does not load under another. */
  readonly name?: string
  /** How many steps are kept before the oldest is dropped. The default is 500. */
  readonly limit?: number
  /**
   * Whether a commit becomes a step. The default records all. What a commit that is left out has
   * changed is still in the states of later steps.
   *
   * @example
   * mountDevtools(store, { filter: (commit) => commit.label !== 'tick' })
   */
  readonly filter?: (commit: Commit<T>) => boolean
  /** Opens the panel at once. By default only its launcher button shows. */
  readonly open?: boolean
  /** The panel's colours. The default, `'system'`, follows `prefers-color-scheme`. */
  readonly theme?: 'system' | 'light' | 'dark'
}

const DEFAULT_LIMIT = 500

let sharedPanel: Panel | undefined

/**
 * Records a store, or one cursor, and shows it in a time-travel panel at the bottom of the page.
 * All calls share one panel. Returns the function that takes this store out of it. Adds O(1) to
 * each commit, and does nothing where there is no document.
 *
 * @example
 * const remove = mountDevtools(store, { name: 'todos', open: true })
 */
export function mountDevtools<T>(store: Cursor<T>, options: DevtoolsOptions<T> = {}): () => void {
  warnOfUnknownOptions('mountDevtools', options, [
    'name',
    'limit',
    'filter',
    'open',
    'theme',
    'types',
    'orders',
    'maxLength',
  ])
  const { name, limit = DEFAULT_LIMIT, filter, open, theme, types, orders, maxLength } = options
  checkCursor('mountDevtools', store)
  if (!(limit >= 1 && (Number.isInteger(limit) || limit === Infinity))) {
    throw new VarveError(
      'invalid-argument',
      `mountDevtools: limit must be a positive integer or Infinity, not ${String(limit)}.`,
    )
  }
  if (filter !== undefined && typeof filter !== 'function') {
    throw new VarveError(
      'invalid-argument',
      `mountDevtools: filter must be a function of a commit, not ${previewOf(filter)}.`,
    )
  }
  if (typeof document === 'undefined') return () => {}

  // A filter that throws neither fails the app's write nor hides it.
  function isWanted(commit: Commit<unknown>) {
    let wanted = true
    shielded(() => (wanted = filter?.(commit as Commit<T>) !== false))
    return wanted
  }

  const panel = (sharedPanel ??= createPanel())
  const session: Session = new Session(
    store as Cursor<unknown>,
    { name, limit, isWanted, serializeOptions: { types, orders, maxLength } },
    () => panel.refresh(session),
  )
  panel.add(session, { open, theme })

  let mounted = true
  return () => {
    if (!mounted) return
    mounted = false
    session.dispose()
    if (panel.remove(session) === 0) sharedPanel = undefined
  }
}
