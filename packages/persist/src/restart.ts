import type { Cursor } from '@varve/core'
import { restartWith, startsWith, type Restart } from '@varve/core/internal'
import type { Settings } from './settings'
import { valueAt, withValueAt, type Path } from './values'

/**
 * Puts in a saved part that owes nothing to the one before. Histories, optimistic edits and open
 * transactions let go of what they hold of the old one.
 */
export function restart(cursor: Cursor<unknown>, settings: Settings, part: unknown, label: string) {
  const { selection, defaults } = settings
  const touches = (path: Path) =>
    startsWith(cursor.path, path) ||
    (startsWith(path, cursor.path) && selection.reaches(path.slice(cursor.path.length)))
  const strip: Restart['strip'] = (value, path) => {
    const root = withValueAt(cursor.root.get(), path, value)
    const stripped = selection.put(valueAt(root, cursor.path), defaults)
    return valueAt(withValueAt(root, cursor.path, stripped), path)
  }
  restartWith(cursor, { touches, strip }, () =>
    cursor.set(selection.put(cursor.get(), part), { label, origin: 'external' }),
  )
}
