// An issue tracker's list: open tasks joined to their users, searched, sorted, and the first 50.
import type { Scenarios } from '../types'
import { cycle, times } from './data'
import { liveBytes } from './memory'
import { operation } from './operation'

export interface Task {
  id: string
  title: string
  done: boolean
  userId: string
  score: number
}

export interface User {
  id: string
  name: string
}

export interface Search {
  text: string
  /** The empty string stands for every user. */
  userId: string
}

export interface Listed {
  id: string
  score: number
  name: string | undefined
}

/** One library's tables and its live query, which has one subscriber. */
export interface Tracker {
  search(search: Search): void | Promise<void>
  read(): Listed[]
  edit(task: Task): void
  rename(user: User): void
  close?(): Promise<void>
}

/** The order is by score, descending, and with `byName` by the user's name before that. */
export type OpenTracker = (
  tasks: Task[],
  users: User[],
  byName: boolean,
) => Tracker | Promise<Tracker>

export const WINDOW = 50
export const EVERYTHING: Search = { text: '', userId: '' }

const USERS = 1000
const numberIn = (id: string) => Number(id.slice(1))

const makeTables = (size: number): [Task[], User[]] => [
  times(size, (i) => ({
    id: `t${i}`,
    title: `Task number ${i}`,
    done: i % 3 === 0,
    userId: `u${(i * 7919) % USERS}`,
    score: (i * 104_729) % 1_000_003,
  })),
  times(USERS, (i) => ({ id: `u${i}`, name: `user${USERS + ((i * 37) % USERS)}` })),
]

const plain = (rows: Listed[]) => rows.map(({ id, score, name }) => [id, score, name])

export function queryScenarios(open: OpenTracker): Scenarios {
  const searching =
    (searches: Search[]): Scenarios[string] =>
    async ({ size }) => {
      const tracker = await open(...makeTables(size), false)
      const next = cycle(searches)
      return operation(async () => (await tracker.search(next()), tracker.read()), plain)
    }
  const texts = (...all: string[]) => all.map((text) => ({ text, userId: '' }))

  return {
    'query/load': ({ size }) => {
      const tables = makeTables(size)
      return operation(async () => {
        const tracker = await open(...tables, false)
        const rows = tracker.read()
        await tracker.close?.()
        return rows
      }, plain)
    },
    'query/edit': async ({ size }) => {
      const [tasks, users] = makeTables(size)
      const tracker = await open(tasks, users, false)
      let rows = tracker.read()
      let score = 2_000_000
      return operation(() => {
        tracker.edit({ ...tasks[numberIn(rows[40]!.id)]!, score: ++score })
        return (rows = tracker.read())
      }, plain)
    },
    'query/rename': async ({ size }) => {
      const [tasks, users] = makeTables(size)
      const tracker = await open(tasks, users, true)
      let rows = tracker.read()
      let count = 1_000_000
      return operation(() => {
        tracker.rename({ id: tasks[numberIn(rows[10]!.id)]!.userId, name: `zed${++count}` })
        return (rows = tracker.read())
      }, plain)
    },
    'query/search': searching(texts('12', '23', '34', '45', '56')),
    'query/user': searching(times(USERS, (i) => ({ text: '', userId: `u${i}` }))),
    'query/no-match': searching(texts('x', 'y')),
    'query/memory': async ({ size }) => {
      const [tasks, users] = makeTables(size)
      const before = liveBytes()
      const tracker = await open(tasks, users, false)
      // Edits all over the table, so that an index that is built bit by bit is there in full.
      for (let i = 0; i < size; i += 16)
        tracker.edit({ ...tasks[i]!, score: tasks[i]!.score + 0.5 })
      const value = liveBytes() - before
      return { value, result: [plain(tracker.read()), tasks.length, users.length] }
    },
  }
}
