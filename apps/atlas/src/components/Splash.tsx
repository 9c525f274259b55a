import type { ReactNode } from 'react'
import { useStore } from 'varve/react'
import { countPlaces, formatNumber, messageOf } from '../data/text'
import { progress } from '../state/original'

const Splash = ({ children }: { children: ReactNode }) => (
  <main className="splash">
    <img src="favicon.svg" alt="" width="56" height="56" />
    <h1>Atlas</h1>
    {children}
  </main>
)

function describe(loaded: number, total: number) {
  if (!total) return 'Fetching places…'
  return loaded < total ? `${formatNumber(loaded)} of ${countPlaces(total)}` : 'Opening your atlas…'
}

export function Loading() {
  const { loaded, total } = useStore(progress)
  return (
    <Splash>
      <progress aria-label="Loading places" value={total ? loaded / total : undefined} />
      <p>{describe(loaded, total)}</p>
    </Splash>
  )
}

export const Failure = ({ title, error }: { title: string; error: unknown }) => (
  <Splash>
    <p role="alert">
      <b>{title}</b> {messageOf(error)}
    </p>
    <button onClick={() => location.reload()}>Try again</button>
  </Splash>
)
