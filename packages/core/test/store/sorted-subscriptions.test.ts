import fc from 'fast-check'
import { createStore, SortedMap } from 'varve'
import { expect, it } from 'vitest'

it('compares a few keys for one edit under a comparator, whatever the number of cursors', () => {
  let comparisons = 0
  const entries = Array.from({ length: 5000 }, (_, key) => [key, 0])
  const store = createStore({ rows: SortedMap.from(entries, (a, b) => (comparisons++, b - a)) })
  const told = []
  for (const [key] of entries) store.at('rows', key).subscribe(() => told.push(key))
  comparisons = 0
  store.at('rows', 7).set(1)
  store.update((draft) => void draft.rows.delete(8))
  store.at('rows', 8).set(2)
  expect(told).toEqual([7, 8, 8])
  expect(comparisons).toBeLessThan(600)
})

it('tells every spelling of a key that the comparator takes for one', () => {
  const ignoreCase = (a, b) => a.toLowerCase().localeCompare(b.toLowerCase())
  const spellings = [...'abcdefgABCDEFG']
  const key = fc.constantFrom(...spellings)
  const step = fc.tuple(
    fc.constantFrom('set', 'delete', 'respell', 'reorder', 'watch'),
    key,
    fc.nat(3),
  )
  fc.assert(
    fc.property(
      fc.array(fc.array(step, { maxLength: 3 }), { maxLength: 40, size: 'max' }),
      (batches) => {
        const store = createStore(
          SortedMap.from(
            [...'abcD'].map((name) => [name, 0]),
            ignoreCase,
          ),
        )
        const heard = new Map()
        const stops = new Map()
        const actions = {
          set: (name, value) => store.at(name).set(value),
          delete: (name) => store.set(store.get().delete(name)),
          respell: (name) => store.set(store.get().delete(name).set(name, store.get().get(name))),
          reorder: (_, choice) =>
            store.set(SortedMap.from(store.get(), choice ? ignoreCase : undefined)),
          watch(name) {
            stops.get(name)?.()
            if (stops.delete(name)) return
            heard.set(name, store.at(name).get())
            stops.set(
              name,
              store.at(name).subscribe((value) => heard.set(name, value)),
            )
          },
        }
        for (const name of 'abcdeABD') actions.watch(name)
        for (const steps of batches) {
          store.batch(() => steps.forEach(([action, ...args]) => actions[action](...args)))
          for (const name of stops.keys()) expect(heard.get(name), name).toBe(store.get().get(name))
        }
      },
    ),
    { seed: 19, numRuns: 200 },
  )
})
