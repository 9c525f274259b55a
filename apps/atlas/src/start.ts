import { connectReduxDevtools, mountDevtools } from 'varve/devtools'
import { moveTo } from './state/active'
import { notify } from './state/notice'
import { store } from './state/store'

export { App } from './components/App'

moveTo(0)

// Atlas is a demonstration, so its production build has the devtools too.
mountDevtools(store, { name: 'atlas' })
connectReduxDevtools(store, { name: 'Atlas' })

const stopWatching = store.onCommit(({ origin }) => {
  if (origin !== 'travel') return
  notify('Jumps and imports in the devtools are not saved. A reload brings your own edits back.')
  stopWatching()
})
