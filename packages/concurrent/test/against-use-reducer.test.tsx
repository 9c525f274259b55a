// @vitest-environment jsdom
// A plain useReducer gets the same writes at the same priorities as the store. In every commit, each
// reader that is on screen must show what that reducer's state gives.
import {
  Activity,
  Fragment,
  memo,
  Profiler,
  startTransition,
  StrictMode,
  Suspense,
  use,
  useInsertionEffect,
  useReducer,
  useState,
} from 'react'
import { createStore, derive, flatten, ImmutableVector, produce, view } from 'varve'
import { ConcurrentStore, useStore } from 'varve/concurrent'
import { expect, it, vi } from 'vitest'
import { cases } from '../../../test/long-run'
import { createRoot, finishWork, flushSync, mayPause, work } from './scheduler'

// `SEEDS=1-5000` makes a long run.
const [FIRST, LAST] = (process.env.SEEDS ?? `1-${cases(20)}`).split('-').map(Number)
// With 161, a hidden reader is given the ticket of a transition that is still pending.
const SEEDS = [161, ...Array.from({ length: LAST - FIRST + 1 }, (_, index) => FIRST + index)]
const STEPS = 40

function createRandom(seed) {
  let state = Math.imul(seed, 2654435761)
  return (bound) => ((state = Math.imul(state, 1664525) + 1013904223) >>> 8) % bound
}

const INITIAL = {
  data: { rows: ImmutableVector.from([0, 1, 2, 3, 4].map((id) => ({ id, n: id }))), a: 1, b: 0 },
  settings: { least: 0 },
}

/** Each kind of source: how a component reads it, and what it must give, worked out naively. */
function createKinds({ data, settings }) {
  const rows = view(data.at('rows'))
  const odd = rows.filter((row) => row.n % 2).sortBy((row) => row.n)
  const oddOf = (state) => [...state.data.rows].filter((row) => row.n % 2).sort((x, y) => x.n - y.n)
  const ids = (list) => [...list].map((row) => row.id).join()
  const total = derive([rows.sum((row) => row.n), data.at('a')], (sum, a) => sum + a)
  const large = rows.filter(settings.at('least'), (row, least) => row.n >= least)
  const chosen = flatten(
    derive([data.at('a')], (a) => (a % 2 ? data.at('b') : settings.at('least'))),
  )
  const counts = rows
    .groupBy((row) => row.id % 2)
    .mapGroups((group) => group.filter(data.at('b'), (row, b) => row.n > b).count())
  return [
    [(i) => useStore(data.at('rows', i, 'n')), (state, i) => state.data.rows.get(i)?.n],
    [() => useStore(data.at('b')), (state) => state.data.b],
    [
      (i) => useStore(data, ({ a, b }) => [a % 3, b + i]).join(),
      ({ data: { a, b } }, i) => [a % 3, b + i].join(),
    ],
    [() => ids(useStore(odd)), (state) => ids(oddOf(state))],
    [(i) => useStore(odd.at(i))?.id, (state, i) => oddOf(state)[i]?.id],
    [() => useStore(total), ({ data }) => data.rows.reduce((sum, row) => sum + row.n, data.a)],
    [
      () => useStore(large, ids),
      ({ data, settings }) => ids([...data.rows].filter((row) => row.n >= settings.least)),
    ],
    [() => useStore(chosen), ({ data, settings }) => (data.a % 2 ? data.b : settings.least)],
    [
      () => useStore(counts).get(0) ?? 0,
      ({ data }) => [...data.rows].filter((row) => row.id % 2 === 0 && row.n > data.b).length,
    ],
  ]
}

function createApp(stores, onCommit) {
  const kinds = createKinds(stores)
  const app = { expected: INITIAL, setGroup: [], kinds }
  const Reader = memo(({ kind, i }) => {
    mayPause()
    return <i title={`${kind} ${i}`}>{String(kinds[kind][0](i))}</i>
  })
  // This one throws if it ever renders with a state that lacks its row.
  const Row = memo(({ i }) => (
    <i title={`0 ${i}`}>{useStore(stores.data.at('rows', i), (row) => row.n)}</i>
  ))
  const List = memo(() => {
    const length = useStore(stores.data.at('rows'), (rows) => rows.size)
    return Array.from({ length }, (_, i) => <Row key={i} i={i} />)
  })
  // By its own state a group reads other rows, leaves and comes back, or hides.
  const Group = memo(({ group }) => {
    const [i, set] = useState(group)
    app.setGroup[group] = set
    const readers = kinds.map((_, kind) => <Reader key={kind} kind={kind} i={i % 5} />)
    if (group === 2) return <Activity mode={i < 5 ? 'visible' : 'hidden'}>{readers}</Activity>
    return i < 5 && readers
  })
  function Oracle({ name }) {
    const [state, dispatch] = useReducer((state, recipe) => produce(state, recipe), INITIAL[name])
    app[name] = dispatch
    useInsertionEffect(() => void (app.expected = { ...app.expected, [name]: state }))
  }
  function Gate() {
    const [promise, set] = useState()
    app.suspend = set
    if (promise) use(promise)
  }
  app.element = (
    <Profiler id="app" onRender={onCommit}>
      <Oracle name="data" />
      <Oracle name="settings" />
      <Suspense>
        <Gate />
      </Suspense>
      <List />
      {[0, 1, 2].map((group) => (
        <Group key={group} group={group} />
      ))}
    </Profiler>
  )
  return app
}

function createRecipe(random, id) {
  const [i, value] = [random(5), random(4)]
  return [
    (draft) => void (i < draft.rows.size && draft.rows.get(i).n++),
    (draft) => void draft.rows.unshift({ id, n: value }),
    (draft) => void (draft.rows.size > 2 && draft.rows.shift()),
    (draft) => void draft.a++,
    (draft) => void (draft.a = (draft.a * 2) % 1000),
    (draft) => void (draft.b = value),
    (draft) => void (draft.a % 2 ? draft.b++ : draft.rows.get(0).n++),
  ][random(7)]
}

/** Gives what went wrong, and how many commits showed a state other than the store's. */
async function run(seed, { Mode, providesSettings }) {
  const random = createRandom(seed)
  const stores = { data: createStore(INITIAL.data), settings: createStore(INITIAL.settings) }
  const container = document.createElement('div')
  const faults = []
  const trace = []
  let branched = 0
  const isBehind = () =>
    Object.keys(stores).some(
      (name) => JSON.stringify(app.expected[name]) !== JSON.stringify(stores[name].get()),
    )
  function check() {
    branched += isBehind()
    for (const { title, textContent, style } of [...container.children]) {
      const [kind, i] = title.split(' ').map(Number)
      const expected = String(app.kinds[kind][1](app.expected, i))
      if (style.display === 'none' || textContent === expected) continue
      faults.push(`seed ${seed}: ${title} shows ${textContent}, not ${expected}, after ${trace}`)
    }
  }
  const app = createApp(stores, check)
  const root = createRoot(container, { onUncaughtError: (error) => faults.push(error) })
  const Settings = providesSettings ? ConcurrentStore : ({ children }) => children
  flushSync(() =>
    root.render(
      <Mode>
        <Settings store={stores.settings}>
          <ConcurrentStore store={stores.data}>{app.element}</ConcurrentStore>
        </Settings>
      </Mode>,
    ),
  )

  let nextId = 5
  const gates = []
  function write() {
    const recipe = createRecipe(random, nextId++)
    stores.data.update(recipe)
    app.data(recipe)
  }
  function setting() {
    const least = random(4)
    stores.settings.at('least').set(least)
    app.settings((draft) => void (draft.least = least))
  }
  const local = () => app.setGroup[random(3)](random(8))
  const suspend = () => app.suspend(new Promise((resolve) => gates.push(resolve)))
  const resume = () => gates.splice(0).forEach((resolve) => resolve())
  const urgent = [[write], [write], [write], [local], [local], [setting], [resume]]
  const transitions = [[write], [write], [local], [write, local], [write, suspend]]
  if (providesSettings) transitions.push([setting], [write, setting])

  function act() {
    const isUrgent = random(2)
    const choices = isUrgent ? urgent : transitions
    const actions = choices[random(choices.length)]
    const perform = () => actions.forEach((action) => action())
    trace.push(`${isUrgent ? '' : '~'}${actions.map(({ name }) => name).join('+')}`)
    // A store with no provider is always urgent, and a default update would lag behind it.
    if (!providesSettings && actions[0] === setting) flushSync(perform)
    else if (isUrgent) perform()
    else startTransition(perform)
  }
  for (let step = 0; step < STEPS && !faults.length; step++) {
    const event = () => Array.from({ length: 1 + random(3) }, act)
    const wrappers = [(run) => run(), flushSync, stores.data.batch]
    wrappers[random(providesSettings ? 3 : 1)](event)
    trace.push('|')
    await (random(4) ? work(1 + random(12)) : finishWork())
  }
  resume()
  await finishWork()
  check()
  if (!faults.length && isBehind()) faults.push(`seed ${seed}: the screen never caught up`)
  root.unmount()
  return { fault: faults[0], branched }
}

it.each([
  ['two provided stores', { Mode: Fragment, providesSettings: true }],
  ['StrictMode', { Mode: StrictMode, providesSettings: true }],
  ['one store that has no provider', { Mode: Fragment, providesSettings: false }],
])('shows what useReducer shows in every commit, with %s', async (_, options) => {
  // The recipes name rows by index on purpose.
  vi.spyOn(console, 'warn').mockImplementation(() => {})
  const errors = vi.spyOn(console, 'error')
  const results = []
  for (const seed of SEEDS) results.push(await run(seed, options))
  expect(results.flatMap(({ fault }) => fault ?? [])).toEqual([])
  expect(errors).not.toHaveBeenCalled()
  expect(results.reduce((sum, { branched }) => sum + branched, 0)).toBeGreaterThan(
    results.length * 5,
  )
})
