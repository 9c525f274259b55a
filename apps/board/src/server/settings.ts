import { join, resolve } from 'node:path'

const { PORT, HOST, BOARD_DATA, BOARD_SECRET, REDIS_URL, INIT_CWD = '.' } = process.env

export function quit(reason: string): never {
  console.error(reason)
  process.exit(1)
}

export const isLoopback = (host: string) =>
  ['127.0.0.1', 'localhost', '::1', '[::1]'].includes(host)

export const port = Number(PORT || 4180)
export const host = HOST || '127.0.0.1'
export const secret = BOARD_SECRET
export const redisUrl = REDIS_URL

/** npm runs a script in its package's folder, and says in INIT_CWD where it was called. */
export const dataFolder = BOARD_DATA
  ? resolve(INIT_CWD, BOARD_DATA)
  : join(process.argv[1]!, '../../../data')

if (!Number.isInteger(port) || port < 0 || port > 65535) quit(`PORT is no port number: ${PORT}`)
if (secret !== undefined && secret.length < 32) {
  quit('BOARD_SECRET needs 32 characters or more. Make one with: openssl rand -hex 32')
}
if (!secret && !isLoopback(host)) {
  quit(`Set BOARD_SECRET to listen on ${host}. Without it, anyone who connects can edit.`)
}
