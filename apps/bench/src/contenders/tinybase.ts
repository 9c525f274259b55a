import { createQueries, createStore } from 'tinybase'
import { EVERYTHING, queryScenarios, WINDOW, type Listed } from '../scenarios/queries'

const tableOf = <Row extends { id: string }>(rows: Row[]) =>
  Object.fromEntries(rows.map(({ id, ...cells }) => [id, cells]))

export const scenarios = queryScenarios((tasks, users, byName) => {
  const store = createStore().setTables({ tasks: tableOf(tasks), users: tableOf(users) })
  const queries = createQueries(store).setQueryDefinition(
    'shown',
    'tasks',
    ({ select, join, where, param }) => {
      select('title')
      select('score')
      select('users', 'name')
      join('users', 'userId')
      where('done', false)
      // Rows are sorted by one cell, so the two keys are put into one.
      if (byName) select((get) => `${get('users', 'name')} ${2e7 - Number(get('score'))}`).as('key')
      const [text, userId] = [String(param('text')), String(param('userId'))]
      if (userId) where('userId', userId)
      if (text) where((get) => String(get('title')).includes(text))
    },
    { ...EVERYTHING },
  )
  const window = ['shown', byName ? 'key' : 'score', !byName, 0, WINDOW] as const
  let ids = queries.getResultSortedRowIds(...window)
  queries.addResultSortedRowIdsListener(...window, (...args) => (ids = args[6]))
  return {
    search: (search) => void queries.setParamValues('shown', { ...search }),
    read: () => ids.map((id) => ({ id, ...queries.getResultRow('shown', id) }) as Listed),
    edit: ({ id, score }) => void store.setCell('tasks', id, 'score', score),
    rename: ({ id, name }) => void store.setCell('users', id, 'name', name),
  }
})
