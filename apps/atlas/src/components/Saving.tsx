import { useStore } from 'varve/react'
import { reset } from '../state/reset'
import { saveProblem, saving } from '../state/store'
import { Dialog } from './Dialog'

const WORDS = { loading: 'Loading…', saving: 'Saving…', saved: 'Saved', error: 'Not saved' }

export function SaveStatus() {
  const now = useStore(saving.status)
  const problem = useStore(saveProblem)
  // Silent, because the feed changes it several times a second. A failure raises a notice.
  return (
    <p
      role="status"
      aria-label="Save status"
      aria-live="off"
      title={now === 'error' ? problem : undefined}
      className={`save-status ${now}`}
    >
      {WORDS[now]}
    </p>
  )
}

export const Reset = () => (
  <Dialog title="Reset all places?" opener="Reset">
    <p>This discards every edit saved in this browser, in all tabs. It cannot be undone.</p>
    <div className="actions">
      <button>Cancel</button>
      <button className="danger" onClick={reset}>
        Discard edits
      </button>
    </div>
  </Dialog>
)
