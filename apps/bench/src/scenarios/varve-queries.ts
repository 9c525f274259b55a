import { createStore, derive, ImmutableMap, ImmutableVector, view } from 'varve'
import { median } from '../statistics'
import type { Scenarios } from '../types'
import { idsAndScores, makeRows, rescored, rowPicker, times } from './data'
import { operation } from './operation'
import { EVERYTHING, queryScenarios, WINDOW, type Listed, type OpenTracker } from './queries'

const openTracker: OpenTracker = (tasks, users, byName) => {
  const store = createStore({
    tasks: ImmutableMap.keyBy(tasks, (task) => task.id),
    users: ImmutableMap.keyBy(users, (user) => user.id),
    search: EVERYTHING,
  })
  const joined = view(store.at('tasks'))
    .filter((task) => !task.done)
    .join(
      store.at('users'),
      (task) => task.userId,
      ({ id, title, score, userId }, user) => ({ id, title, score, userId, name: user?.name }),
    )
  const byScore = { key: (row: Listed) => row.score, descending: true }
  const order = byName ? [{ key: (row: Listed) => row.name }, byScore] : [byScore]
  const userId = store.at('search', 'userId')
  const ofUser = view(joined.groupBy((row) => row.userId).at(userId)).sortBy(order)
  // Both are inputs, so the index by user is built at the load and kept up at each edit.
  const shown = view(
    derive([userId, ofUser, joined.sortBy(order)], (id, some, all) => (id ? some : all)),
  )
    .filter(store.at('search', 'text'), (row, text) => row.title.includes(text))
    .slice(0, WINDOW)
  shown.subscribe(() => {})
  return {
    search: (search) => store.at('search').set(search),
    read: () => shown.get().toArray(),
    edit: (task) => store.at('tasks', task.id).set(task),
    rename: (user) => store.at('users', user.id).set(user),
  }
}

function freshRankings(size: number) {
  const rows = createStore(ImmutableVector.from(makeRows(size)))
  const create = () =>
    view(rows)
      .filter((row) => row.active)
      .sortBy((row) => row.score)
  return { rows, create }
}

export const varveQueryScenarios: Scenarios = {
  ...queryScenarios(openTracker),
  'view/first-read': ({ size }) => {
    const { create } = freshRankings(size)
    return operation(() => create().get(), idsAndScores)
  },
  'view/first-edit': ({ size }) => {
    const { rows, create } = freshRankings(size)
    const nextIndex = rowPicker(size, 2)
    const samples = times(7, () => {
      const stop = create().subscribe(() => {})
      const start = performance.now()
      rows.set(rows.get().update(nextIndex(), rescored))
      const milliseconds = performance.now() - start
      stop()
      return milliseconds
    })
    const note = `The first in a process, with code still to compile, took ${samples[0]!.toFixed(1)} ms`
    return { value: median(samples) * 1e6, result: null, note }
  },
}
