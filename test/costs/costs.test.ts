import { createRig } from './rig'
import { readFileSync } from 'node:fs'
import { SortedMap } from 'varve'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { inRepository } from '../compile'
import {
  collections,
  CUT,
  FEW,
  FEW_UNSHARED,
  LINEAR,
  LOG,
  NOTHING,
  READ,
  REORDER,
  SORT,
} from './methods'

// Their halves differ by whole leaves, so that an edit meets its leaf at the same place in both.
const SIZES = [1250, 1250 + 2 * 28 * 32 * 5]

const FORMS = {
  snapshot: (store, call, stores) => {
    const result = call(store.get().rows)
    if (stores) store.at('rows').set(result)
  },
  draft: (store, call, stores) =>
    store.update((draft) => {
      const result = call(draft.rows)
      if (stores) draft.rows = result
    }),
}

const NO_TRACE = { nodes: 0, patches: 0, filtered: 0, woken: 0, undoSteps: 0, bytes: 0 }
const SMALL = { patches: 2, filtered: 2, woken: 1, undoSteps: 1, bytes: 400 }

/** The most of each count, for each kind of change. `filtered` counts the calls of a view's filter. */
const LIMITS = {
  [READ]: NO_TRACE,
  [NOTHING]: NO_TRACE,
  [FEW]: { ...SMALL, nodes: 12 },
  [FEW_UNSHARED]: SMALL,
  [CUT]: { nodes: 12, filtered: 0, woken: 1, undoSteps: 1 },
  [REORDER]: { filtered: 0, woken: 1, undoSteps: 1 },
}

/** The most calls of callbacks and comparators. */
const MOST_CALLS = {
  [LOG]: (n) => 15 * Math.log2(n),
  [LINEAR]: (n) => 3 * n,
  [SORT]: (n) => 4 * n * Math.log2(n),
}

const inForm = (cost, form) => cost[form] ?? cost
const methodsOf = (name) => name.split(':')[0].split(' ')

function publicMethodsOf(Type) {
  const names = Object.getOwnPropertyNames(Type).filter((name) => typeof Type[name] === 'function')
  for (
    let owner = Type.prototype;
    owner !== Object.prototype;
    owner = Object.getPrototypeOf(owner)
  ) {
    names.push(...Object.getOwnPropertyNames(owner))
  }
  const isPublic = (name) => name !== 'constructor' && /^[a-z]/.test(name)
  return [...new Set([...names.filter(isPublic), 'Symbol.iterator'])].sort()
}

/** The methods in the manual's tables of costs for a class, each with its time. */
function timesInManual({ name }) {
  const headings = new RegExp(`^(Every collection|.*\\b${name}\\b)`)
  const sections = readFileSync(inRepository('docs/collections.md'), 'utf8').split(/^#+ /m)
  return sections
    .filter((section) => headings.test(section))
    .flatMap((section) => [...section.matchAll(/^\| [^|]*?O\((1|log n|n|n log n)\)[^|]*(.*)/gm)])
    .flatMap(([, cost, cells]) =>
      [...cells.matchAll(/`(\w+)`/g)].map(([, method]) => [
        method,
        { n: LINEAR, 'n log n': SORT }[cost] ?? LOG,
      ]),
    )
}

describe.each(collections)('$Type.name', ({ Type, items, methods }) => {
  let rigs
  beforeAll(async () => {
    const build = (size, compare) => Type.from(items(size), compare)
    rigs = []
    for (const size of SIZES) rigs.push(await createRig(build, size))
  }, 60_000)
  afterAll(() => rigs.forEach((rig) => rig.dispose()))

  it('has a row for every public method, and for no other', () => {
    const tried = new Set(Object.keys(methods).flatMap(methodsOf))
    expect([...tried].sort()).toEqual(publicMethodsOf(Type))
  })

  it('has every method in the manual, with the time of one of its rows', () => {
    const manual = timesInManual(Type)
    const rows = Object.entries(methods).flatMap(([name, [time]]) =>
      methodsOf(name).map((method) => `${method} ${inForm(time, 'snapshot')}`),
    )
    const listed = new Set([...manual.map(([method]) => method), 'Symbol.iterator'])
    expect([...listed].sort()).toEqual(publicMethodsOf(Type))
    expect(manual.filter((entry) => !rows.includes(entry.join(' ')))).toEqual([])
  })

  describe.each(Object.keys(FORMS))('on a %s', (form) => {
    it.each(Object.entries(methods))('%s', async (_, [times, changes, call]) => {
      const [time, change] = [inForm(times, form), inForm(changes, form)]
      const isSmall = 'bytes' in LIMITS[change]
      // A loop over the draft of a SortedMap looks up each key.
      const calls = Type === SortedMap && form === 'draft' && time === LINEAR ? SORT : time
      const steps = []
      for (const { tools, measure, stepsAlone } of rigs) {
        const write = (store) => FORMS[form](store, (rows) => call(rows, tools), change !== READ)
        let counts = await measure(write, time === LOG && isSmall)
        // Any save may be the one that folds the log into a whole state, but not two in a row.
        if (counts.bytes > LIMITS[change].bytes) counts = await measure(write, time === LOG)
        const limits = { ...LIMITS[change], calls: MOST_CALLS[calls](tools.n) }
        for (const [count, most] of Object.entries<number>(limits)) {
          expect(counts[count], `${count} at ${tools.n} rows`).toBeLessThanOrEqual(most)
        }
        expect(counts.patches > 0, 'whether it changes something').toBe(LIMITS[change] !== NO_TRACE)
        if (time === LOG) steps.push(isSmall ? counts.steps : await stepsAlone(write))
      }
      if (time !== LOG) return
      // One pass over the rows would add a step or more for each.
      expect(steps[0]).toBeGreaterThan(0)
      expect(steps[1] - steps[0], 'further steps').toBeLessThan((SIZES[1] - SIZES[0]) / 3)
    })
  })
})
