import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { Failure, Loading } from './components/Splash'
import { original } from './state/original'
import './styles/base.css'
import './styles/layout.css'
import './styles/controls.css'
import './styles/grid.css'
import './styles/sidebar.css'

const root = createRoot(document.getElementById('root')!, {
  onUncaughtError(error) {
    reportError(error)
    root.render(<Failure title="Atlas has stopped." error={error} />)
  },
})
root.render(<Loading />)

// The store is created with the places in it, so the modules that use it load behind the splash.
Promise.all([import('./start'), original]).then(
  ([{ App }]) =>
    root.render(
      <StrictMode>
        <App />
      </StrictMode>,
    ),
  (error: unknown) =>
    root.render(<Failure title="The places could not be loaded." error={error} />),
)
