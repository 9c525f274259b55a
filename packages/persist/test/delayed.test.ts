import fc from 'fast-check'
import { ImmutableMap } from 'varve'
import { expect, it, onTestFinished, vi } from 'vitest'
import { cases } from '../../../test/long-run'
import { loadTab } from './support'

it('keeps every flushed entry of four tabs that see a storage with a delay', async () => {
  vi.useFakeTimers()
  onTestFinished(() => vi.useRealTimers())
  const step = fc.tuple(fc.nat(3), fc.constantFrom('add', 'hear', 'hear', 'flush'))
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 30, maxLength: 60 }),
    async (steps) => {
      // As in localStorage: all writes have one order, and a tab is at some place in it.
      const writes = []
      const places = [-1, -1, -1, -1]
      const listeners = []
      const storageOf = (who) => ({
        read: () => (places[who] < 0 ? undefined : [writes[places[who]]]),
        write: (_key, { text }) => void (places[who] = writes.push(text) - 1),
        remove() {},
        watch: (_key, listener) => ((listeners[who] = listener), () => {}),
      })
      const defaults = { rows: ImmutableMap.empty(), own: { 0: [], 1: [], 2: [], 3: [] } }
      const tabs = await Promise.all(places.map((_, who) => loadTab(storageOf(who), defaults)))
      const own = { 0: [], 1: [], 2: [], 3: [] }
      for (const [n, [who, action]] of steps.entries()) {
        if (action === 'hear') {
          places[who] = Math.min(places[who] + 1, writes.length - 1)
          listeners[who]()
          for (let turn = 0; turn < 10; turn++) await null
          continue
        }
        if (action === 'add') {
          own[who].push(n)
          tabs[who].store.update((d) => void (d.rows.set(n, who), d.own[who].push(n)))
        }
        await tabs[who].flush()
      }
      for (const who of [0, 1, 2, 3, 0, 1, 2, 3]) {
        places[who] = writes.length - 1
        await tabs[who].flush()
      }
      for (const tab of tabs) {
        const { rows, ...rest } = tab.store.get()
        expect([new Set(rows.keys()), rest, [...tab.errors, ...tab.conflicts]]).toEqual([
          new Set(Object.values(own).flat()),
          { own },
          [],
        ])
        tab.dispose()
      }
    },
  )
  await fc.assert(property, { seed: 14, numRuns: cases(100) })
})
