// Binds the store to a Yjs document, which one provider keeps in this browser and another sends.
import { HocuspocusProvider, HocuspocusProviderWebsocket } from '@hocuspocus/provider'
import { createStore, derive } from 'varve'
import { syncYjs } from 'varve/yjs'
import { IndexeddbPersistence } from 'y-indexeddb'
import { Doc } from 'yjs'
import { BAD_TOKEN, isBoardName, socketPath } from '../model/access'
import { sharing } from '../model/board'
import { boardName, canEdit, token } from './address'
import { board, notify } from './store'

export const connection = createStore({
  isLoaded: false,
  isSynced: false,
  /** The last attempt to reach the server failed. */
  isCut: false,
  /** The user has chosen to work offline. */
  isPaused: false,
  hasUnsent: false,
  /** Why the board cannot be opened. */
  refusal: isBoardName(boardName) ? '' : 'bad-name',
  /** Why the store and the document disagree. */
  fault: '',
})

const note = (facts: Partial<ReturnType<typeof connection.get>>) =>
  connection.update((draft) => void Object.assign(draft, facts))

export const network = derive([connection], ({ isPaused, isCut, isSynced, hasUnsent, fault }) => {
  if (fault) return 'Not syncing'
  if (isPaused || isCut) return 'Offline'
  if (!isSynced) return 'Connecting'
  return hasUnsent ? 'Saving' : 'Saved'
})

export type Network = ReturnType<typeof network.get>

const doc = new Doc()

const socket = new HocuspocusProviderWebsocket({
  url: location.origin.replace('http', 'ws') + socketPath(boardName),
  autoConnect: false,
  maxDelay: 4000,
  onDisconnect: () => note({ isCut: true, isSynced: false }),
})

const provider = new HocuspocusProvider({
  websocketProvider: socket,
  name: boardName,
  document: doc,
  token,
  onSynced() {
    note({ isSynced: true, isCut: false, refusal: '' })
    bindOnceFilled()
  },
  onUnsyncedChanges: ({ number }) => note({ hasUnsent: number > 0 }),
  onAuthenticationFailed({ reason }) {
    note({ refusal: reason === BAD_TOKEN ? reason : 'server-fault' })
    socket.disconnect()
  },
})

export const awareness = provider.awareness!

// Presence is ignored unless it is newer than what was last seen, even if that was dropped with the
// connection. Without these two, people would be missing for up to 15 s after each return.
socket.on('open', () => {
  awareness.setLocalState(awareness.getLocalState())
  for (const client of awareness.meta.keys()) {
    if (!awareness.states.has(client)) awareness.meta.delete(client)
  }
})

/** The server starts each board. Binding to an empty document would offer a rival start. */
function bindOnceFilled() {
  if (connection.get().isLoaded || !doc.getMap(sharing.name).size) return
  const link = syncYjs(board, doc, {
    ...sharing,
    onError: ({ message }) =>
      link.status.get() === 'error' ? note({ fault: message }) : notify(message),
  })
  link.status.subscribe((status) => status === 'synced' && note({ fault: '' }))
  note({ isLoaded: true })
}

export async function connect() {
  if (connection.get().refusal) return
  // A viewer has a copy apart, so that it never holds edits which the server would refuse.
  const copy = new IndexeddbPersistence(`board:${boardName}:${canEdit ? 'editor' : 'viewer'}`, doc)
  copy._db.catch(() => note({ refusal: 'no-storage' }))
  // With the copy loaded first, the server has to send only what is new.
  await copy.whenSynced
  bindOnceFilled()
  provider.attach()
  if (!connection.get().isPaused) void socket.connect()
}

export function setPaused(isPaused: boolean) {
  note({ isPaused })
  if (isPaused) socket.disconnect()
  else void socket.connect()
}

// A retry that was already scheduled starts even after `disconnect`.
socket.on('status', ({ status }: { status: string }) => {
  if (status === 'connecting' && connection.get().isPaused) socket.disconnect()
})
