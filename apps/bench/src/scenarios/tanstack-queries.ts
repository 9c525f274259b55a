import {
  BTreeIndex,
  createCollection,
  createLiveQueryCollection,
  eq,
  like,
  type SyncConfig,
} from '@tanstack/db'
import { EVERYTHING, queryScenarios, WINDOW, type Search } from './queries'

/** A collection that is written through its sync interface, which spares it the optimistic layer. */
async function openTable<Row extends { id: string }>(rows: Row[]) {
  let writer: Parameters<SyncConfig<Row, string>['sync']>[0]
  function write(type: 'insert' | 'update', values: Row[]) {
    writer.begin()
    for (const value of values) writer.write({ type, value })
    writer.commit()
  }
  const collection = createCollection<Row, string>({
    getKey: (row) => row.id,
    startSync: true,
    sync: {
      rowUpdateMode: 'full',
      sync(given) {
        writer = given
        write('insert', rows)
        writer.markReady()
      },
    },
  })
  await collection.preload()
  return { collection, put: (row: Row) => write('update', [row]) }
}

export const tanstackQueryScenarios = queryScenarios(async (taskRows, userRows, byName) => {
  const tasks = await openTable(taskRows)
  const users = await openTable(userRows)
  const indexed = { indexType: BTreeIndex }
  tasks.collection.createIndex((task) => task.score, indexed)
  tasks.collection.createIndex((task) => task.userId, indexed)
  users.collection.createIndex((user) => user.id, indexed)
  if (byName) users.collection.createIndex((user) => user.name, indexed)

  /** A query has no parameters, so each search makes a new one. */
  async function start({ text, userId }: Search) {
    const live = createLiveQueryCollection((builder) => {
      let query = builder
        .from({ task: tasks.collection })
        .leftJoin({ user: users.collection }, ({ task, user }) => eq(task.userId, user.id))
        .where(({ task }) => eq(task.done, false))
      if (text) query = query.where(({ task }) => like(task.title, `%${text}%`))
      if (userId) query = query.where(({ task }) => eq(task.userId, userId))
      if (byName) query = query.orderBy(({ user }) => user.name)
      return query
        .orderBy(({ task }) => task.score, 'desc')
        .limit(WINDOW)
        .select(({ task, user }) => ({
          id: task.id,
          title: task.title,
          score: task.score,
          name: user.name,
        }))
    })
    const subscription = live.subscribeChanges(() => {})
    await live.preload()
    return { live, stop: () => (subscription.unsubscribe(), live.cleanup()) }
  }

  let running = await start(EVERYTHING)
  return {
    async search(search) {
      await running.stop()
      running = await start(search)
    },
    read: () => running.live.toArray,
    edit: tasks.put,
    rename: users.put,
    close: () => running.stop(),
  }
})
