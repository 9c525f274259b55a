// Serves the page and the boards on one port. Hocuspocus 3's own `Server` is not used, since it
// listens on every interface whatever address it is given.
import { createServer, type IncomingMessage } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { Hocuspocus } from '@hocuspocus/server'
import sirv from 'sirv'
import { WebSocketServer } from 'ws'
import { isBoardName, socketPath } from '../model/access'
import { boardsIn } from './boards'
import { Relay } from './relay'
import { dataFolder, host, isLoopback, port, quit, redisUrl, secret } from './settings'
import { requireTokens } from './tokens'

const hocuspocus = new Hocuspocus({
  extensions: [
    boardsIn(dataFolder),
    ...(secret ? [requireTokens(secret)] : []),
    ...(redisUrl ? [new Relay(redisUrl)] : []),
  ],
})

function mayConnect({ url = '', headers: { origin } }: IncomingMessage) {
  const board = url.slice(socketPath('').length)
  if (url !== socketPath(board) || !isBoardName(board)) return false
  // Any site may open a socket to localhost. With no tokens, its origin is all that keeps it out.
  return !!secret || !origin || (URL.canParse(origin) && isLoopback(new URL(origin).hostname))
}

const sockets = new WebSocketServer({
  noServer: true,
  // A whole board is worth compressing, and one edit is not.
  perMessageDeflate: { threshold: 64_000, serverNoContextTakeover: true },
})
const server = createServer(sirv(join(import.meta.dirname, '../client'), { dev: true, etag: true }))

server.on('upgrade', (request, socket, head) => {
  socket.on('error', () => socket.destroy())
  if (!mayConnect(request)) return socket.end('HTTP/1.1 403 Forbidden\r\n\r\n')
  sockets.handleUpgrade(request, socket, head, (webSocket) => {
    webSocket.on('error', (error) => console.error(`A connection failed: ${error.message}`))
    hocuspocus.handleConnection(webSocket, request)
  })
})

server.on('error', (error) => quit(`Cannot listen: ${error.message}. PORT chooses another port.`))

server.listen(port, host, () => {
  const { address, family, port } = server.address() as AddressInfo
  console.log(`The board is at http://${family === 'IPv6' ? `[${address}]` : address}:${port}/`)
  console.log(`Its data is in ${dataFolder}`)
  console.log(secret ? 'Make links with npm run board:invite.' : 'Open it in two windows.')
})
