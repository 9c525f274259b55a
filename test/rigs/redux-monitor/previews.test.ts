import { createStore, ImmutableMap, ImmutableSet, ImmutableVector, opaque } from 'varve'
import { connectReduxDevtools } from 'varve/devtools'
import { expect, test } from 'vitest'
import { installExtension, typeLabel } from './monitor'

function connected(initial) {
  const monitor = installExtension()
  const store = createStore(initial)
  connectReduxDevtools(store)
  return { monitor, store }
}

const times = (length, make) => Array.from({ length }, (_, index) => make(index))
const plain = (shown) => JSON.parse(JSON.stringify(shown))

test('collections show their names and contents, and odd values read as text', () => {
  const { monitor } = connected({
    rows: ImmutableVector.of({ a: 1 }),
    tags: ImmutableSet.of('x'),
    native: new Map([
      [[1, 2], 'pair'],
      ['k', 'text'],
    ]),
    odd: [1n, NaN, -0, undefined, new Date(0), function run() {}],
  })
  const shown = monitor.shown()
  expect(plain(shown)).toEqual({
    rows: [{ a: 1 }],
    tags: ['x'],
    native: { '[1,2]': 'pair', k: 'text' },
    odd: ['1n', 'NaN', '-0', 'undefined', '1970-01-01T00:00:00.000Z', 'ƒ run()'],
  })
  expect([shown.rows, shown.tags, shown.native].map(typeLabel)).toEqual([
    'ImmutableVector(1)',
    'ImmutableSet(1)',
    'Map(2)',
  ])
})

test('the part that changed is shown, however deep in a large collection', () => {
  const rows = ImmutableVector.from(
    times(100_000, (id) => ({ id, marks: times(id === 70_000 ? 500 : 0, () => 0) })),
  )
  const { monitor, store } = connected({
    byCity: ImmutableMap.from([['all', rows]]),
    title: 'Rows',
  })
  store.at('byCity', 'all', 70_000, 'marks', 400).set(9, 'mark')
  const shown = monitor.shown()
  expect(shown.title).toBe('Rows')
  expect(shown.byCity.all[70_000].marks[400]).toBe(9)
  expect(shown.byCity.all['…']).toBe('99989 more')
  expect(monitor.actions().at(-1).changes).toEqual([
    { op: 'replace', path: ['byCity', 'all', 70_000, 'marks', 400], value: 9 },
  ])
})

const cyclic = {}
cyclic.self = cyclic
const tree = (depth) => (depth ? times(6, () => tree(depth - 1)) : 'leaf')

test.each(
  Object.entries({
    'many rows': () => ImmutableVector.from(times(100_000, (id) => ({ id }))),
    'many keys': () => Object.fromEntries(times(50_000, (id) => [`key${id}`, id])),
    'long keys': () => new Map(times(100, (id) => ['k'.repeat(50_000) + id, id])),
    'a long text': () => 'x'.repeat(1_000_000),
    'text that needs escapes': () => times(4, () => '"\\\u0001'.repeat(1500)),
    'wide characters': () => times(100, () => '語'.repeat(190)),
    'a state just too large to copy': () => ImmutableVector.from(times(4000, (id) => `"${id}"`)),
    'a huge bigint': () => 10n ** 200_000n,
    'a bushy tree': () => tree(6),
    'a deep chain': () => times(900, () => 0).reduce((next) => ({ next }), null),
    'an opaque cycle': () => opaque(cyclic),
  }),
)('a message stays under 100 kB with %s in the state, the label and the arguments', (_, make) => {
  const { monitor, store } = connected({ value: 0 })
  const value = make()
  store.set({ value }, { label: '\u0001'.repeat(200_000), args: [value, { action: value }] })
  monitor.click({ type: 'COMMIT' })
  expect(monitor.errors).toEqual([])
  expect(monitor.sizes).toHaveLength(4)
  expect(Math.max(...monitor.sizes)).toBeLessThan(100_000)
})

test('a feed on 100,000 rows sends small messages, and old states are freed', async () => {
  const { monitor, store } = connected(ImmutableVector.from(times(100_000, (id) => ({ id, n: 0 }))))
  store.at(0, 'n').set(-1)
  const early = new WeakRef(store.get())
  for (let tick = 1; tick <= 120; tick++) store.at(tick * 800, 'n').set(tick)
  expect(Math.max(...monitor.sizes)).toBeLessThan(3000)
  expect(monitor.actions()).toHaveLength(50)
  await new Promise((resolve) => setTimeout(resolve))
  globalThis.gc()
  expect(early.deref()).toBeUndefined()
})

test('an action whose argument cannot be read is still logged', () => {
  const { monitor, store } = connected({ n: 0 })
  const { proxy, revoke } = Proxy.revocable({}, {})
  revoke()
  store.set({ n: 1 }, { label: 'set', args: [proxy] })
  expect(plain(monitor.shown())).toEqual({ n: 1 })
})
