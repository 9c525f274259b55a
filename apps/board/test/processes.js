// Real servers on loopback, each of which is killed when its test ends.
import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { createServer } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'

export const SECRET = 'a secret for tests, of 32 characters or more'

const built = (name) => join(import.meta.dirname, `../dist/server/${name}.js`)

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'varve-board-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

/** Starts a program, and waits until its output matches `ready`. */
async function launch(command, args, env, ready) {
  const child = spawn(command, args, { env: { PATH: process.env.PATH, ...env } })
  const exited = once(child, 'close')
  const kill = () => (child.kill('SIGKILL'), exited)
  onTestFinished(kill)
  let log = ''
  const match = await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (text) => ready.test((log += text)) && resolve(ready.exec(log)))
    }
    exited.then(() => reject(new Error(`${command} ended: ${log}`)), reject)
  })
  return { match, kill, exited, log: () => log }
}

export async function startServer(settings = {}) {
  const env = { PORT: '0', BOARD_DATA: settings.BOARD_DATA ?? temporaryFolder(), ...settings }
  const server = await launch(
    process.execPath,
    [built('main')],
    env,
    /http:\/\/127\.0\.0\.1:(\d+)(?=\/)/,
  )
  const [url, port] = server.match
  return {
    ...server,
    url,
    port,
    data: env.BOARD_DATA,
    /** Starts another in its place, on the same port and folder. */
    restart: () => startServer({ ...env, PORT: port }),
  }
}

/** Runs one of the server's programs to its end. */
export function runProgram(name, env, ...args) {
  return spawnSync(process.execPath, [built(name), ...args], {
    env,
    encoding: 'utf8',
    timeout: 30_000,
  })
}

export const hasRedis = !spawnSync('redis-server', ['--version']).error

/** Redis takes port 0 to mean no port at all. */
async function freePort() {
  const holder = createServer().listen(0, '127.0.0.1')
  await once(holder, 'listening')
  const { port } = holder.address()
  await once(holder.close(), 'close')
  return port
}

export async function startRedis(port) {
  port ??= await freePort()
  const args = ['--bind', '127.0.0.1', '--port', port, '--save', '', '--dir', temporaryFolder()]
  const { kill } = await launch('redis-server', args, {}, /Ready to accept connections/)
  return { url: `redis://127.0.0.1:${port}`, kill, restart: () => startRedis(port) }
}
