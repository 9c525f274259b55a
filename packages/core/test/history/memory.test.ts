import { ImmutableVector } from 'varve'
import { expect, test } from 'vitest'
import { setup, times } from './setup'

async function collect() {
  // A WeakRef holds its target until the task that made it has ended.
  await new Promise((resolve) => setTimeout(resolve))
  globalThis.gc()
  return process.memoryUsage().heapUsed
}

async function survivors(refs) {
  await collect()
  return refs.flatMap((ref) => ref.deref()?.n ?? [])
}

// The engine's optimiser may hold on to objects while it works on another thread.
const expectSurvivors = (refs) => expect.poll(() => survivors(refs), { timeout: 10_000 })

function write({ store }, n, refs) {
  store.set({ n })
  refs.push(new WeakRef(store.get()))
}

test('states beyond the limit are freed, on every branch', async () => {
  const parts = setup({ n: 0 }, { limit: 5 })
  const refs = []
  parts.history.subscribe(({ entries }) => entries)
  for (let n = 1; n <= 300; n++) {
    write(parts, n, refs)
    if (n % 3 === 0) parts.history.undo()
  }
  await expectSurvivors(refs).toEqual(parts.states().map(({ n }) => n))
  parts.history.clear()
  await expectSurvivors(refs).toEqual([299])
})

test('an old value of the history holds on to no later state', async () => {
  const parts = setup({ n: 0 }, { limit: 2 })
  const old = parts.history.get()
  const refs = []
  for (let n = 1; n <= 5; n++) write(parts, n, refs)
  parts.history.dispose()
  await expectSurvivors(refs).toEqual([5])
  expect(old.entries).toHaveLength(1)
})

test('ignored commits leave nothing behind, in an open group too', async () => {
  const parts = setup({ n: 0 })
  const refs = []
  parts.history.group()
  write(parts, 1, refs)
  const before = parts.history.get()
  for (let n = 2; n <= 100; n++) parts.history.ignore(() => write(parts, n, refs))
  await expectSurvivors(refs).toEqual([1, 100])
  expect(parts.history.get()).toBe(before)
})

test('10,000 single-row steps on 100,000 rows take under 2 kB each', async () => {
  const rows = ImmutableVector.from(times(100_000, (id) => ({ id, n: 0 })))
  const { history, edit } = setup({ rows }, { limit: Infinity })
  const before = await collect()
  for (let step = 0; step < 10_000; step++)
    edit((d) => d.rows.get((step * 7919) % 100_000).n++, 'edit')
  expect(((await collect()) - before) / 10_000).toBeLessThan(2000)
  expect(history.get().entries).toHaveLength(10_001)
})
