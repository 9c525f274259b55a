import { expect, it } from 'vitest'
import { describeApi } from './describe-api'

const { modules, supporting } = describeApi()
const exported = modules.flatMap((module) => module.exports)

it('matches api.txt; after a deliberate change, run `npm run api` and commit the result', async () => {
  const section = (title, items) => `// ${title}\n\n${items.map(({ text }) => text).join('\n\n')}\n`
  const list = [
    ...modules.map(({ name, exports }) => section(name, exports)),
    section('Not exported: types that the signatures above refer to', supporting),
  ]
  await expect(list.join('\n')).toMatchFileSnapshot('../../api.txt')
})

it('has a doc comment on every export', () => {
  expect(exported.length).toBeGreaterThan(modules.length)
  expect(exported.filter(({ documented }) => !documented).map(({ name }) => name)).toEqual([])
})

it('has an @example on every function and class', () => {
  const values = exported.filter(({ isValue }) => isValue)
  expect(values.length).toBeGreaterThan(modules.length)
  expect(values.filter(({ hasExample }) => !hasExample).map(({ name }) => name)).toEqual([])
})

// These three only take a user's rows, state or keys in. None hands an `any` back as a result.
it('has `any` only where values of every type must fit', () => {
  const loose = [...exported, ...supporting].filter(({ text }) => /\bany\b/.test(text))
  expect(loose.map(({ name }) => name)).toEqual(['RowId', 'PersistOptions', 'AnyKey'])
})
