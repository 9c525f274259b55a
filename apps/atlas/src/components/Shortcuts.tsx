import { useEffect } from 'react'
import { history } from '../state/store'
import { Dialog } from './Dialog'

const shortcuts: [action: string, ...keys: string[]][] = [
  ['Move', 'Arrows', 'Page Up', 'Page Down'],
  ['First or last column', 'Home', 'End'],
  ['First or last row', 'Ctrl+Home', 'Ctrl+End'],
  ['Edit a cell, or sort on a header', 'Enter', 'F2'],
  ['Cancel an edit, or select nothing', 'Escape'],
  ['Select a row', 'Space'],
  ['Select all', 'Ctrl+A'],
  ['Insert above', 'Insert', 'Ctrl+Shift+Enter'],
  ['Insert below', 'Ctrl+Enter'],
  ['Delete the selection or the row', 'Delete', 'Backspace'],
  ['Undo', 'Ctrl+Z'],
  ['Redo', 'Ctrl+Shift+Z', 'Ctrl+Y'],
  ['Search', '/'],
]

/** Text fields keep their own undo, and a dialog holds the page still. */
const OWNS_ITS_KEYS = 'input:not([type=range], [type=checkbox]), textarea, select, dialog *'

function onPageKey(event: KeyboardEvent) {
  const { target } = event
  if (target instanceof Element && target.matches(OWNS_ITS_KEYS)) return
  const command = (event.ctrlKey || event.metaKey) && !event.altKey
  const key = event.key.toLowerCase()
  if (command && key === 'z' && !event.shiftKey) history.undo()
  else if (command && (key === 'z' || key === 'y')) history.redo()
  else if (!command && key === '/') document.getElementById('search')?.focus()
  else return
  event.preventDefault()
}

/** Lists every shortcut, and listens for those that work outside the grid too. */
export function Shortcuts() {
  useEffect(() => {
    addEventListener('keydown', onPageKey)
    return () => removeEventListener('keydown', onPageKey)
  }, [])
  return (
    <Dialog title="Keyboard shortcuts" opener="Shortcuts">
      <dl className="shortcuts">
        {shortcuts.map(([action, ...keys]) => (
          <div key={action}>
            <dt>{action}</dt>
            <dd>
              {keys.map((key) => (
                <kbd key={key}>{key}</kbd>
              ))}
            </dd>
          </div>
        ))}
      </dl>
      <p>On a Mac, ⌘ works in place of Ctrl.</p>
      <div className="actions">
        <button>Close</button>
      </div>
    </Dialog>
  )
}
