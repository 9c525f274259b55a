import assert from 'node:assert/strict'
import { SortedMap, SortedSet } from 'varve'
import { runRandomActions } from '../hashed/random-actions'
import { assertSame, count } from '../hashed/support'

const rising = (a, b) => (a < b ? -1 : a > b ? 1 : 0)
const falling = (a, b) => b - a

const keep = (model, test) =>
  [...model.keys()].forEach((key, index) => test(key, index) || model.delete(key))

const sortedActions = (sort) => ({
  range(it, model, { key, keys: [second = key], n }) {
    const [low, high] = [key, second].sort(sort)
    const lower = [{}, { gt: low }, { gte: low }][n % 3]
    const upper = [{}, { lt: high }, { lte: high }][Math.floor(n / 3) % 3]
    const tests = { gt: (o) => o > 0, gte: (o) => o >= 0, lt: (o) => o < 0, lte: (o) => o <= 0 }
    const bounds = { ...lower, ...upper }
    keep(model, (key) => Object.entries(bounds).every(([name, end]) => tests[name](sort(key, end))))
    return it.range(bounds)
  },
  split(it, model, { key, n }) {
    keep(model, (other) => sort(other, key) >= 0 === (n % 2 === 1))
    return it.split(key)[n % 2]
  },
  positions(it, model, { key, n, isSet }) {
    const keys = [...model.keys()]
    const items = isSet ? keys : [...model]
    const index = keys.filter((other) => sort(other, key) < 0).length
    assert.deepEqual(it.rank(key), { found: model.has(key), index })
    assert.deepEqual(it.select(n % 99), items[n % 99])
    assert.deepEqual([it.first(), it.last()], [items[0], items.at(-1)])
    assertSame(it.reversed(), items.toReversed(), !isSet)
    return it
  },
})

const setActions = {
  truncate: (it, model, { n }) => (keep(model, (_, at) => at < n % 99), it.truncate(n % 99)),
  append: (it, model, { keys, other }) => (keys.forEach((k) => model.set(k, k)), it.append(other)),
}

export const cases = [SortedMap, SortedSet].flatMap((Class) => [
  { Class, order: 'numbers', pool: count(90).map((n) => (n - 40) / 2) },
  { Class, order: 'strings', pool: count(90).map((n) => n.toString(3)) },
  { Class, order: 'a comparator', pool: count(90), compare: falling },
])

export function runSortedActions({ Class, pool, compare }) {
  const sort = compare ?? rising
  const more = { ...sortedActions(sort), ...(Class === SortedSet && setActions) }
  runRandomActions({ from: (items) => Class.from(items, compare), pool, sort, more })
}
