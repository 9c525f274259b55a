import { connectReduxDevtools, mountDevtools } from 'varve/devtools'
import { moveTo } from './state/active'
import { saving } from './state/saving'
import { store } from './state/store'

export { App } from './components/App'

await saving.ready
moveTo(0)

// Atlas is a demonstration, so its production build has the devtools too.
mountDevtools(store, { name: 'atlas' })
connectReduxDevtools(store, { name: 'Atlas' })
