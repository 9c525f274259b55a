import { HocuspocusProvider, HocuspocusProviderWebsocket } from '@hocuspocus/provider'
import { createStore } from 'varve'
import { presence, syncYjs } from 'varve/yjs'
import { expect, onTestFinished } from 'vitest'
import { WebSocket } from 'ws'
import { Doc } from 'yjs'
import { socketPath } from '../src/model/access'
import { emptyBoard, sharing } from '../src/model/board'

/** A client with no page, and so with none of the page's own restraint. */
export function connect(server, { board = 'plans', token = '', path = socketPath(board) } = {}) {
  const doc = new Doc()
  const socket = new HocuspocusProviderWebsocket({
    url: server.url.replace('http', 'ws') + path,
    WebSocketPolyfill: WebSocket,
    delay: 100,
    minDelay: 100,
    maxDelay: 200,
  })
  const provider = new HocuspocusProvider({
    websocketProvider: socket,
    name: board,
    document: doc,
    token,
  })
  provider.attach()
  function leave() {
    // A socket that is closed while it opens reports an error, after the provider's listener is gone.
    socket.webSocket?.on('error', () => {})
    provider.destroy()
    socket.destroy()
  }
  onTestFinished(leave)
  const when = (event) => new Promise((resolve) => provider.on(event, resolve))
  const refusal = when('authenticationFailed').then(({ reason }) => reason)
  return { doc, provider, leave, refusal, synced: when('synced') }
}

/** Connects, and binds a store to the board once it has come. */
export async function join(server, options) {
  const client = connect(server, options)
  const { doc, provider, synced, refusal } = client
  expect(await Promise.race([synced, refusal])).toEqual({ state: true })
  const store = createStore(emptyBoard)
  syncYjs(store, doc, { ...sharing, validate: undefined })
  const issues = store.at('issues')
  const me = createStore({ name: 'Script', hue: 0, open: null })
  return {
    ...client,
    issues,
    me,
    others: presence(provider.awareness, me),
    ids: () => [...issues.get().keys()].sort(),
    add(id, fields) {
      const rest = {
        description: '',
        status: 'To do',
        priority: 'Low',
        kind: 'Bug',
        owner: 'search',
      }
      issues.at(id).set({ id, title: id, ...rest, ...fields })
    },
    /** Waits until the server has confirmed every edit. */
    saved: () => expect.poll(() => provider.synced && !provider.hasUnsyncedChanges).toBe(true),
  }
}
