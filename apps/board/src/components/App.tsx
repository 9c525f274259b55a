import { useStore } from 'varve/react'
import { BAD_TOKEN } from '../model/access'
import { connection } from '../state/connection'
import { Columns } from './Columns'
import { Details } from './Details'
import { Notice } from './Notice'
import { Sidebar } from './Sidebar'
import { Toolbar } from './Toolbar'
import { useShortcuts } from './useShortcuts'

const REFUSALS: Record<string, [title: string, advice: string]> = {
  [BAD_TOKEN]: [
    'You have no access to this board',
    'Your link is wrong or has expired. Ask for a new one. Edits that were not sent are kept on this device.',
  ],
  'bad-name': ['There is no such board', 'A name has small letters, digits and hyphens, up to 64.'],
  'no-storage': [
    'This browser cannot keep the board',
    'Let this site store data, and reload. Edits that you make offline are kept there.',
  ],
  'server-fault': ['The server cannot open this board', 'Its log says why. Reload to try again.'],
}

const Splash = ({ title, advice }: { title: string; advice?: string }) => (
  <main className="splash" role="status">
    <img src="/favicon.svg" alt="" width={44} height={44} />
    <h1>{title}</h1>
    <p>{advice}</p>
  </main>
)

function Workspace() {
  const fault = useStore(connection.at('fault'))
  useShortcuts()
  return (
    <div className="app">
      <Sidebar />
      <main>
        <Toolbar />
        {fault && (
          <p className="fault" role="alert">
            {fault}
          </p>
        )}
        <div className="stage">
          <Columns />
          <Details />
        </div>
      </main>
      <Notice />
    </div>
  )
}

export function App() {
  const [refusal, isLoaded, isCut] = useStore(
    connection,
    ({ refusal, isLoaded, isCut }) => [REFUSALS[refusal], isLoaded, isCut && !isLoaded] as const,
  )
  if (refusal) return <Splash title={refusal[0]} advice={refusal[1]} />
  if (isLoaded) return <Workspace />
  if (!isCut) return <Splash title="Opening the board…" />
  return (
    <Splash title="Waiting for the server" advice="This device has no copy of the board yet." />
  )
}
