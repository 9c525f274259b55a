import type { WriteInfo } from 'varve'
import { connectReduxDevtools, mountDevtools } from 'varve/devtools'
import { moveTo } from './state/active'
import { FEED_LABEL } from './state/feed'
import { notify } from './state/notice'
import { store } from './state/store'

export { App } from './components/App'

moveTo(0)

// Sixty commits a second would push a user's edits out of the timeline.
const filter = ({ label }: WriteInfo) => label !== FEED_LABEL

// Atlas is a demonstration, so its production build has the devtools too.
mountDevtools(store, { name: 'atlas', filter })
connectReduxDevtools(store, { name: 'Atlas', filter })

const stopWatching = store.onCommit(({ origin }) => {
  if (origin !== 'travel') return
  notify('Jumps and imports in the devtools are not saved. A reload brings your own edits back.')
  stopWatching()
})
