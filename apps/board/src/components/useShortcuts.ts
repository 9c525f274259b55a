import { useEffect } from 'react'
import { canEdit } from '../state/address'
import { isDragging } from '../state/columns'
import { history } from '../state/store'
import { closeIssue, startIssue } from './navigation'

function actionFor({ key, ctrlKey, metaKey, shiftKey, altKey, target }: KeyboardEvent) {
  const isIn = (selector: string) => !!(target as Element).closest(selector)
  if (altKey) return
  if (ctrlKey || metaKey) {
    // An input holds what is not on the board, so it keeps the browser's own undo.
    if (isIn('input')) return
    if (key.toLowerCase() === 'z') return shiftKey ? history.redo : history.undo
    return key === 'y' ? history.redo : undefined
  }
  if (key === 'Escape' && !isIn('input') && !document.querySelector(':popover-open'))
    return closeIssue
  if (isIn('input, textarea, select')) return
  if (key === '/') return () => document.getElementById('search')!.focus()
  if (key === 'n' && canEdit) return () => startIssue()
}

function onKeyDown(event: KeyboardEvent) {
  if (event.defaultPrevented || event.isComposing || isDragging()) return
  const action = actionFor(event)
  if (!action) return
  event.preventDefault()
  action()
}

export function useShortcuts() {
  useEffect(() => {
    addEventListener('keydown', onKeyDown)
    return () => removeEventListener('keydown', onKeyDown)
  }, [])
}
