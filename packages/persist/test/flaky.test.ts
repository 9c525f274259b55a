import fc from 'fast-check'
import { expect, it } from 'vitest'
import { memoryLog, openTab, reload, seed } from './support'

const defaults = { a: 0, b: 0 }

const step = fc.record({
  act: fc.constantFrom('edit', 'edit', 'flush', 'flush', 'failBefore', 'failAfter'),
  tab: fc.constantFrom(0, 1),
  value: fc.nat(2),
  ticks: fc.nat(30),
})

it.each([
  ['a log', ['read', 'write', 'remove', 'append']],
  ['three methods', ['read', 'write', 'remove']],
])(
  'two tabs keep their last edits when %s fails at any moment',
  async (_, methods) => {
    const property = fc.asyncProperty(
      fc.array(step, { maxLength: 40, size: 'max' }),
      async (steps) => {
        const log = await seed(memoryLog(), { a: 1, b: 1 })
        let fault
        const strike = (moment) => {
          if (fault !== moment) return
          fault = undefined
          throw new Error('flaky')
        }
        const call = (method) => async (key, argument, last) => {
          strike('failBefore')
          const answer = await log[method](key, argument, storage.append && last)
          strike('failAfter')
          return answer
        }
        const storage = Object.fromEntries(methods.map((method) => [method, call(method)]))
        const tabs = [openTab(storage, defaults), openTab(storage, defaults)]
        await Promise.all(tabs.map((tab) => tab.ready))
        const expected = { a: 1, b: 1 }
        for (const { act, tab, value, ticks } of steps) {
          const key = 'ab'[tab]
          if (act === 'edit') tabs[tab].store.at(key).set((expected[key] = value))
          else if (act === 'flush') void tabs[tab].flush()
          else fault = act
          for (let tick = 0; tick < ticks; tick++) await null
        }
        fault = undefined
        await Promise.all(tabs.map((tab) => tab.flush()))
        for (const tab of tabs) tab.dispose()
        expect(await reload(storage, defaults)).toEqual(expected)
      },
    )
    await fc.assert(property, { seed: 7, numRuns: 150 })
  },
  60_000,
)
