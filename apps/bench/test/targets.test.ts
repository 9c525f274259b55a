import { expect, it } from 'vitest'
import { drawChart } from '../src/report/chart'
import { replaceResults } from '../src/report/markdown'
import { bestImmutablePeer, judge } from '../src/report/verdicts'
import { growth } from '../src/statistics'
import { workloads } from '../src/workloads'

const outcomes = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value, hash: '' }]))
const row = { name: 'big', peers: ['immer', 'mutative', 'mobx'] }
const results = {
  small: outcomes({ varve: 4 }),
  big: outcomes({ varve: 10, immer: 50, mutative: 20, mobx: 5, zustand: null }),
}
const verdicts = (...targets) => judge({ ...row, targets }, results)

it('holds a target against the fastest of its peers', () => {
  const peers = ['immer', 'mutative']
  expect(verdicts({ peers, atLeast: 2 }, { peers, atLeast: 3 })).toMatchObject([
    { met: true, ratio: 2 },
    { met: false, ratio: 2 },
  ])
})

it('compares with another workload, and with a limit', () => {
  const scaled = [2, 3].map((atMost) => ({ workload: 'small', atMost }))
  const met = verdicts(...scaled, { under: 10 }, { under: 11 }).map((verdict) => verdict.met)
  expect(met).toEqual([false, true, false, true])
})

it('gives no verdict where a figure is missing', () => {
  const peers = ['immer', 'zustand']
  expect(verdicts({ peers, atLeast: 1 }, { workload: 'absent', atMost: 2 })).toEqual([])
})

it('leaves mutable references out of the aim', () => {
  expect(bestImmutablePeer(row, results)).toEqual({ peer: 'mutative', ratio: 2 })
})

it('names in targets only what is measured', () => {
  const names = workloads.map(({ name }) => name)
  expect(new Set(names).size).toBe(names.length)
  for (const { peers, targets = [] } of workloads) {
    for (const target of targets) {
      if (target.workload) expect(names).toContain(target.workload)
      if (target.peers) expect(peers).toEqual(expect.arrayContaining(target.peers))
    }
  }
})

it('tells a leak from warm-up and a spike', () => {
  expect(growth([1, 2, 3, 5, 5, 5, 5, 5, 5, 5, 9, 5])).toBe(0)
  expect(growth([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12])).toBe(6)
})

it('draws a loss as a loss', () => {
  const chart = (immer) =>
    drawChart([{ title: '', workloads: [{ name: 'a', peers: ['immer'] }] }], {
      a: outcomes({ varve: 10, immer }),
    })
  expect(chart(5)).toMatch(/<rect[^>]*"loss"/)
  expect(chart(20)).not.toMatch(/<rect[^>]*"loss"/)
})

it('rewrites only what is between the markers', () => {
  const page = (text) => `A\n<!-- results:start -->\n\n${text}\n\n<!-- results:end -->\nB`
  expect(replaceResults(page('old'), 'new')).toBe(page('new'))
  expect(() => replaceResults('A', 'new')).toThrow('needs <!-- results:start -->')
})
