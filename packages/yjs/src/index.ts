export { presence } from './presence'
export { syncYjs } from './sync'
export type { Presence, PresenceOptions, YjsLink, YjsOptions, YjsStatus } from './types'
