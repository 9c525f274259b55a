// @vitest-environment jsdom
import { createStore, deferred, derive, ImmutableVector, view } from 'varve'
import { describe, expect, it } from 'vitest'
import { useTurns } from '../../core/test/view/turns'
import { mount, Show } from './app'
import { finishWork, flushSync } from './scheduler'

const SIZE = 20_000
const turns = useTurns()

const textOf = (rows) => rows.first().tab + rows.first().note

async function settle() {
  await turns.finish()
  await finishWork()
}

function setUp(size, wrap = (shown) => shown) {
  const rows = Array.from({ length: size }, (_, id) => ({ tab: id % 2 ? 'open' : 'done', note: 0 }))
  const store = createStore({ rows: ImmutableVector.from(rows), tab: 'open' })
  let calls = 0
  const shown = deferred(
    view(store.at('rows')).filter(store.at('tab'), (row, tab) => (calls++, row.tab === tab)),
  )
  const app = mount(
    store,
    <>
      <Show of={store.at('tab')} />
      <Show of={wrap(shown)} select={textOf} />
      <Show of={shown.isPending} />
    </>,
  )
  return {
    ...app,
    open: (tab) => store.at('tab').set(tab),
    edit: (note) => store.at('rows', 1, 'note').set(note),
    takeCalls: () => [calls, (calls = 0)][0],
  }
}

describe.each([
  ['a small deferred view', 10, undefined],
  ['a large one', SIZE, undefined],
  ['a view of one', SIZE, (shown) => view(shown).slice(0, 2)],
  ['a derivation of one', SIZE, (shown) => derive([shown], (rows) => rows)],
  ['one that is deferred again', SIZE, (shown) => deferred(shown)],
])('%s', (_, size, wrap) => {
  it('shows urgent edits, and nothing of a pending transition', async () => {
    const app = setUp(size, wrap)
    app.takeCalls()
    await app.begin(() => app.open('done'))
    expect(app.screen()).toBe('open open0 false')
    expect(app.takeCalls()).toBeLessThan(SIZE / 4)
    await settle()
    expect(app.screen()).toBe('open open0 false')
    flushSync(() => app.edit(7))
    expect(app.screen()).toBe('open open7 false')
    app.takeCalls()
    flushSync(() => app.edit(8))
    expect(app.screen()).toBe('open open8 false')
    expect(app.takeCalls()).toBeLessThan(5)
    await app.end()
    expect(app.screen()).toBe('done done0 false')
  })

  it('never shows the rows of a transition that was overruled', async () => {
    const app = setUp(size, wrap)
    await app.begin(() => app.open('done'))
    await settle()
    flushSync(() => app.open('open'))
    expect(app.screen()).toBe('open open0 false')
    flushSync(() => app.edit(7))
    expect(app.screen()).toMatch(/^open open/)
    await settle()
    expect(app.screen()).toBe('open open7 false')
  })
})

it('is pending if the transition ends before its slices do', async () => {
  const app = setUp(SIZE)
  await app.begin(() => app.open('done'))
  await app.end()
  expect(app.screen()).toBe('done open0 true')
  await settle()
  expect(app.screen()).toBe('done done0 false')
})

it('does urgent work in slices and once, and stops when it is unmounted', async () => {
  const app = setUp(SIZE)
  app.takeCalls()
  flushSync(() => (app.edit(1), app.edit(2), app.edit(3)))
  expect([app.screen(), app.takeCalls()]).toEqual(['open open3 false', 3])
  flushSync(() => app.open('done'))
  const atOnce = app.takeCalls()
  expect(atOnce).toBeLessThan(SIZE / 4)
  expect(app.screen()).toBe('done open3 true')
  await settle()
  expect([app.screen(), atOnce + app.takeCalls()]).toEqual(['done done0 false', SIZE])
  flushSync(() => app.open('open'))
  app.unmount()
  app.takeCalls()
  await settle()
  expect(app.takeCalls()).toBe(0)
})
