import { VarveError, type Cursor, type SerializeOptions } from '@varve/core'
import { warnOfUnknownOptions } from '@varve/core/internal'
import { createPanel, type Panel } from './panel/panel'
import { Session } from './panel/session'

/** Options of `mountDevtools`. Those of `serialize` apply to exported and imported recordings. */
export interface DevtoolsOptions extends SerializeOptions {
  /** Shown in the store switcher. A recording made under one name does not load under another. */
  readonly name?: string
  /** How many steps are kept before the oldest is dropped. The default is 500. */
  readonly limit?: number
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
 */
export function mountDevtools<T>(store: Cursor<T>, options: DevtoolsOptions = {}): () => void {
  warnOfUnknownOptions('mountDevtools', options, [
    'name',
    'limit',
    'open',
    'theme',
    'types',
    'orders',
    'maxLength',
  ])
  const { name, limit = DEFAULT_LIMIT, open, theme, types, orders, maxLength } = options
  if (typeof store?.onCommit !== 'function') {
    throw new VarveError('invalid-argument', 'mountDevtools needs a store or a cursor.')
  }
  if (!(limit >= 1 && (Number.isInteger(limit) || limit === Infinity))) {
    throw new VarveError(
      'invalid-argument',
      `mountDevtools: limit must be a positive integer or Infinity, not ${String(limit)}.`,
    )
  }
  if (typeof document === 'undefined') return () => {}

  const panel = (sharedPanel ??= createPanel())
  const session: Session = new Session(
    store as Cursor<unknown>,
    { name, limit, serializeOptions: { types, orders, maxLength } },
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
