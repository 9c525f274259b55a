import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { App } from './components/App'
import { connect } from './state/connection'
import './styles/base.css'
import './styles/frame.css'
import './styles/columns.css'
import './styles/details.css'

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
)

void connect()

// Browsers offer service workers only on localhost and over HTTPS.
navigator.serviceWorker?.register('/offline.js').catch(console.warn)
