import { useEffect } from 'react'
import { useStore } from 'varve/react'
import { history, ui } from '../state/store'

const SHOWN_FOR_MS = 7000

export function Notice() {
  const notice = useStore(ui.at('notice'))
  useEffect(() => {
    const timer = setTimeout(() => ui.at('notice').set(null), SHOWN_FOR_MS)
    return () => clearTimeout(timer)
  }, [notice])
  return (
    <div role="status">
      {notice && (
        <p className="notice">
          {notice.text}
          {notice.canUndo && <button onClick={history.undo}>Bring it back</button>}
        </p>
      )}
    </div>
  )
}
