import fc from 'fast-check'
import { createStore, ImmutableVector, view } from 'varve'
import { describe, expect, it } from 'vitest'
import { cases } from '../../../../test/long-run'
import { randomSource, range } from '../diff/random'
import { sources } from './sources'

const isKept = (row) => row.score % 3 !== 0
const score = (row) => row.score
const team = (row) => row.team
const total = (rows) => [...rows].reduce((sum, row) => sum + row.score, 0)
const byScore = (rows, sign = 1) => rows.toSorted((a, b) => (a.score - b.score) * sign)
const least = (rows) => byScore(rows)[0]?.score

function grouped(rows) {
  const groups = new Map()
  for (const row of rows) groups.set(row.team, [...(groups.get(row.team) ?? []), row])
  return [...groups]
}

/** Each view of `source`, with the plain computation over its rows and their entries. */
function viewsOf(source, keyed) {
  const rows = view(source)
  const kept = rows.filter(isKept)
  const shaped = (entries) => (keyed ? entries : entries.map(([, value]) => value))
  const teamTotals = (all) => grouped(all).map(([key, group]) => [key, total(group)])
  return [
    [kept, (_, entries) => shaped(entries.filter(([, row]) => isKept(row)))],
    [rows.map(score), (_, entries) => shaped(entries.map(([key, row]) => [key, row.score]))],
    [rows.sortBy(score), (all) => byScore(all)],
    [kept.sortBy(score, { descending: true }), (all) => byScore(all.filter(isKept), -1)],
    [rows.groupBy(team), grouped],
    [rows.sortBy(score).groupBy(team), (all) => grouped(byScore(all))],
    [rows.groupBy(team).map(total), teamTotals],
    [rows.groupBy(team).mapGroups((group) => group.sum(score)), teamTotals],
    [kept.count(), (all) => all.filter(isKept).length],
    [kept.sum(score), (all) => total(all.filter(isKept))],
    [rows.min(score), least],
    [rows.max(score), (all) => byScore(all).at(-1)?.score],
  ]
}

describe.each(sources)(
  'every view of %s equals the plain computation',
  (_, create, edit, keyed) => {
    it.each([
      [4, 25],
      [150, 6],
      [1500, 1],
    ])('after every step, from %d rows', (size, numRuns) => {
      fc.assert(
        fc.property(fc.integer(), (seed) => {
          const random = randomSource(seed)
          let id = 0
          const row = () => ({ id: ++id, score: random(30), team: random(random(2) ? 3 : 40) })
          const versions = [create(range(size, row))]
          const store = createStore(versions[0])
          const views = viewsOf(store, keyed)
          for (let step = 0; step < 40; step++) {
            versions.push(random(7) ? edit(store.get(), random, row) : versions[random(step + 1)])
            store.set(versions.at(-1))
            const entries = [...store.get().entries()]
            const all = entries.map(([, value]) => value)
            for (const [live, plain] of views) {
              // Some views skip a version, and then have several edits to catch up with.
              if (random(4))
                expect(JSON.stringify(live.get())).toBe(JSON.stringify(plain(all, entries)))
            }
          }
        }),
        { seed: 11, numRuns: cases(numRuns) },
      )
    })
  },
)

it('keeps ties in source order through many inserts at one place', () => {
  for (const place of [() => 50, (size) => size >> 1, (size) => size - 50, () => 0]) {
    const store = createStore(ImmutableVector.from(range(100)))
    const sorted = view(store).sortBy((n) => n % 2)
    for (let n = 100; n < 2500; n++) {
      store.set(store.get().insert(place(n), n))
      sorted.get()
    }
    expect([...sorted.get()]).toEqual([...store.get()].sort((a, b) => (a % 2) - (b % 2)))
  }
})
