import { once } from 'node:events'
import { readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join as joinPath } from 'node:path'
import { describe, expect, it } from 'vitest'
import { WebSocket } from 'ws'
import { FOLD_AFTER } from '../src/server/disk'
import { signToken } from '../src/server/tokens'
import { connect, join } from './client'
import { hasRedis, runProgram, SECRET, startRedis, startServer, temporaryFolder } from './processes'

const numbered = (prefix, length) => Array.from({ length }, (_, n) => `${prefix}${n}`)

describe('one server', () => {
  it('keeps every confirmed edit through a kill, and folds its files', async () => {
    const server = await startServer()
    const writer = await join(server)
    const ids = numbered('issue', FOLD_AFTER + 20)
    for (const id of ids) writer.add(id)
    writer.issues.update((draft) => void draft.delete('issue7'))
    await writer.saved()
    await server.kill()
    writer.leave()

    const reader = await join(await server.restart())
    expect([...reader.issues.get().keys()]).toEqual(ids.filter((id) => id !== 'issue7'))
    expect(readdirSync(joinPath(server.data, 'plans')).length).toBeLessThan(30)
  })

  it('stops when it cannot save, and gets the edit again when it is back', async () => {
    const server = await startServer()
    const writer = await join(server)
    writer.add('first')
    await writer.saved()
    rmSync(joinPath(server.data, 'plans'), { recursive: true })
    writer.add('second')
    expect(await server.exited).toEqual([1, null])
    expect(server.log()).toContain('an edit to plans cannot be saved')
    expect(writer.provider.hasUnsyncedChanges).toBe(true)

    const reader = await join(await server.restart())
    await expect.poll(reader.ids).toEqual(['first', 'second'])
  })

  it('names a damaged file, and serves the other boards', async () => {
    const server = await startServer()
    ;(await join(server)).leave()
    await server.kill()
    const file = joinPath(server.data, 'plans', 'torn.yjs')
    writeFileSync(file, 'not an update')

    const again = await server.restart()
    expect(await connect(again).refusal).toBe('permission-denied')
    await expect.poll(again.log).toContain(`${file} is damaged`)
    expect((await join(again, { board: 'other' })).ids()).toEqual([])
  })

  it("refuses bad names, and with no tokens, other sites' pages", async () => {
    const server = await startServer()
    for (const [path, origin] of [['/sync/No.Such'], ['/sync/plans', 'https://example.com']]) {
      const socket = new WebSocket(`ws://127.0.0.1:${server.port}${path}`, { origin })
      expect((await once(socket, 'error'))[0].message).toContain('403')
    }
    expect(await connect(server, { board: 'a/b', path: '/sync/plans' }).refusal).toBe(
      'wrong-address',
    )
    expect(readdirSync(server.data)).toEqual([])
  })

  it.each([
    [{ HOST: '127.0.0.2' }, 'Set BOARD_SECRET to listen on 127.0.0.2'],
    [{ BOARD_SECRET: 'short' }, 'BOARD_SECRET needs 32 characters'],
    [{ PORT: 'eighty' }, 'PORT is no port number'],
  ])('does not start with %o', (settings, message) => {
    const { status, stderr } = runProgram('main', { PORT: '0', ...settings })
    expect([status, stderr]).toEqual([1, expect.stringContaining(message)])
  })
})

describe('with tokens', () => {
  const tokenFor = (role, lifetime = '1h') => signToken(SECRET, 'plans', role, lifetime)

  it('gives nothing to a client with a bad token, and takes nothing from it', async () => {
    const server = await startServer({ BOARD_SECRET: SECRET })
    const editor = await join(server, { token: await tokenFor('editor') })
    editor.add('before')
    const tokens = await Promise.all([
      '',
      'nonsense',
      signToken(`not ${SECRET}`, 'plans', 'editor', '1h'),
      signToken(SECRET, 'other', 'editor', '1h'),
      tokenFor('editor', '-1s'),
      tokenFor('owner'),
    ])
    const strangers = tokens.map((token) => connect(server, { token }))
    for (const { refusal, doc, provider } of strangers) {
      expect(await refusal).toBe('bad-token')
      doc.getMap('stranger').set('was', 'here')
      provider.forceSync()
    }

    editor.add('after')
    await editor.saved()
    const witness = await join(server, { token: await tokenFor('viewer') })
    expect(witness.ids()).toEqual(['after', 'before'])
    expect(witness.doc.getMap('stranger').size).toBe(0)
    for (const { doc, provider } of strangers) {
      expect([...doc.store.clients.keys()]).toEqual([doc.clientID])
      expect([...provider.awareness.getStates().keys()]).toEqual([doc.clientID])
    }
  })

  it("shows a viewer every edit, and drops the viewer's own", async () => {
    const server = await startServer({ BOARD_SECRET: SECRET })
    const editor = await join(server, { token: await tokenFor('editor') })
    const viewer = await join(server, { token: await tokenFor('viewer') })
    editor.add('kept')
    await expect.poll(viewer.ids).toEqual(['kept'])

    viewer.add('dropped')
    viewer.issues.at('kept', 'title').set('Changed')
    // Presence follows the edits on one socket, so the server has dealt with them when it shows.
    viewer.me.at('name').set('Done')
    await expect.poll(() => editor.others.get().get(viewer.doc.clientID)?.name).toBe('Done')
    expect([...editor.issues.get().values()]).toMatchObject([{ id: 'kept', title: 'kept' }])
  })

  it('hangs up when a token expires', async () => {
    const server = await startServer({ BOARD_SECRET: SECRET })
    const guest = await join(server, { token: await tokenFor('editor', '4s') })
    expect(await guest.refusal).toBe('bad-token')
  })
})

const skipsRedis = !hasRedis && process.env.CI !== 'true'
if (skipsRedis) process.stderr.write('Skipping the tests with Redis. Install redis-server.\n')

describe.skipIf(skipsRedis)('two servers with Redis', () => {
  async function startAll(settings) {
    const redis = await startRedis()
    const start = () => startServer({ REDIS_URL: redis.url, ...settings })
    const servers = await Promise.all([start(), start()])
    return { redis, servers, clients: await Promise.all(servers.map((server) => join(server))) }
  }

  it('pass on edits and presence, and share a folder that loses nothing', async () => {
    const { servers, clients } = await startAll({ BOARD_DATA: temporaryFolder() })
    const [east, west] = clients
    east.add('both', { description: 'middle' })
    await expect.poll(west.ids).toEqual(['both'])
    east.me.at('open').set('both')
    await expect.poll(() => west.others.get().get(east.doc.clientID)?.open).toBe('both')

    east.issues.at('both', 'description').set('start middle')
    west.issues.at('both', 'description').set('middle end')
    // Each server writes the edits of both, so both fold the folder.
    const ids = ['east', 'west'].map((side) => numbered(side, FOLD_AFTER / 2 + 10))
    clients.forEach((client, side) => ids[side].forEach((id) => client.add(id)))
    const all = ['both', ...ids.flat()].sort()
    for (const client of clients) await expect.poll(client.ids).toEqual(all)

    for (const server of servers) await server.kill()
    for (const client of clients) client.leave()
    const reader = await join(await startServer({ BOARD_DATA: servers[0].data }))
    expect(reader.ids()).toEqual(all)
    expect(reader.issues.at('both', 'description').get()).toBe('start middle end')
  })

  it('go on while Redis is away, and catch up when it is back', async () => {
    // Each has a folder of its own, so that only Redis can carry an edit.
    const { redis, servers, clients } = await startAll()
    const [east, west] = clients
    await redis.kill()
    east.add('east')
    west.add('west')
    for (const client of clients) await client.saved()
    expect(clients.map((client) => client.ids())).toEqual([['east'], ['west']])
    expect((await join(servers[0], { board: 'other' })).ids()).toEqual([])

    await redis.restart()
    for (const client of clients) await expect.poll(client.ids).toEqual(['east', 'west'])
  })
})
