import type { Extension } from '@hocuspocus/server'
import { jwtVerify, SignJWT } from 'jose'
import { BAD_TOKEN, isRole, type Role } from '../model/access'

const LONGEST_TIMER_MS = 2 ** 31 - 1

const keyFrom = (secret: string) => new TextEncoder().encode(secret)

export const signToken = (secret: string, board: string, role: Role, lifetime: string) =>
  new SignJWT({ role })
    .setProtectedHeader({ alg: 'HS256' })
    .setAudience(board)
    .setExpirationTime(lifetime)
    .sign(keyFrom(secret))

/** Lets in only those with a token for the board, until it expires. A viewer's edits are dropped. */
export const requireTokens = (secret: string): Extension => ({
  async onAuthenticate({ token, documentName, connectionConfig }) {
    const checks = { algorithms: ['HS256'], audience: documentName, requiredClaims: ['exp'] }
    const verified = await jwtVerify(token, keyFrom(secret), checks).catch(() => undefined)
    if (!verified || !isRole(verified.payload.role)) throw { reason: BAD_TOKEN }
    connectionConfig.readOnly = verified.payload.role === 'viewer'
    return { expiry: verified.payload.exp! * 1000 }
  },

  async connected({ connection, context }) {
    function hangUp() {
      connection.close()
      connection.webSocket.close()
    }
    const timer = setTimeout(hangUp, Math.min(context.expiry - Date.now(), LONGEST_TIMER_MS))
    connection.onClose(() => clearTimeout(timer))
  },
})
