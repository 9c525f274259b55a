import { useStore } from 'varve/react'
import { notice } from '../state/notice'

export function Notice() {
  const message = useStore(notice)
  return (
    <div className="notices" role="status" aria-label="Notice">
      {message && <p>{message}</p>}
    </div>
  )
}
