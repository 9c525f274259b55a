import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { afterEach, expect, it, vi } from 'vitest'
import { readRecording } from '../../src/recording/read-file'
import { writeRecording } from '../../src/recording/write-file'
import { record } from './record'

function withFeed(limit = 500) {
  const recording = record({ edits: 0, ticks: 0 }, limit, ({ label }) => label !== 'tick')
  const actions = recording.store.actions({
    edit: (draft) => void draft.edits++,
    tick: (draft) => void draft.ticks++,
  })
  const labels = () => recording.recorder.steps.map(({ label }) => label)
  return { ...recording, ...actions, labels }
}

const changes = ({ steps }) => steps.slice(1).map(({ previous, state }) => [previous, state])

afterEach(() => vi.useRealTimers())

it('spends none of the limit on filtered commits, and keeps an edit apart from them', () => {
  const { recorder, edit, tick } = withFeed(2)
  for (let n = 0; n < 50; n++) tick()
  edit()
  for (let n = 0; n < 50; n++) tick()
  expect(recorder.steps).toMatchObject([
    { state: { edits: 0, ticks: 0 } },
    { previous: { edits: 0, ticks: 50 }, state: { edits: 1, ticks: 50 } },
  ])
  expect(recorder.isBehind).toBe(true)
})

it('keeps the live state as a step before a jump leaves it', () => {
  const { store, edit, tick, jumpTo, labels } = withFeed()
  edit()
  tick()
  tick()
  const live = store.get()
  jumpTo(1)
  expect(store.get()).toEqual({ edits: 1, ticks: 0 })
  expect(labels()).toEqual(['Initial state', 'edit', '2 filtered commits'])
  jumpTo(2)
  expect(store.get()).toBe(live)
})

it('starts no branch for a feed that runs on from an earlier step', () => {
  const { store, recorder, edit, tick, jumpTo, labels } = withFeed()
  edit()
  recorder.suspend('scrubbing', true)
  jumpTo(0)
  tick()
  recorder.suspend('scrubbing', false)
  tick()
  jumpTo(1)
  expect(labels()).toEqual(['Initial state', 'edit'])
  expect([store.get(), recorder.isBehind]).toEqual([{ edits: 1, ticks: 0 }, false])
})

it('gives the one edit of a pause its own label and change', () => {
  const { recorder, edit, tick } = withFeed()
  recorder.suspend('paused', true)
  tick()
  edit()
  tick()
  recorder.suspend('paused', false)
  expect(recorder.save().steps.slice(1)).toMatchObject([
    { label: 'edit', previous: { edits: 0, ticks: 1 }, state: { edits: 1, ticks: 1 } },
    { label: '1 filtered commit', state: { edits: 1, ticks: 2 } },
  ])
})

it('exports the live state and the change of each step, whatever was left out', () => {
  const moves = fc.constantFrom('edit', 'tick', 'tick', 'jump', 'pause', 'resume')
  const property = fc.property(fc.array(fc.tuple(moves, fc.nat()), { maxLength: 30 }), (script) => {
    const { store, recorder, edit, tick } = withFeed(6)
    for (const [move, n] of script) {
      if (move === 'edit') edit()
      else if (move === 'tick') tick()
      else if (move === 'jump') recorder.jump(recorder.steps[n % recorder.steps.length])
      else recorder.suspend('paused', move === 'pause')
    }
    const saved = recorder.save()
    const loaded = readRecording(Buffer.from(writeRecording(saved)))
    expect(loaded.current.state).toEqual(store.get())
    expect(changes(loaded)).toEqual(changes(saved))
    for (const { label, previous, state } of loaded.steps.slice(1)) {
      if (label === 'edit') expect(state).toEqual({ ...previous, edits: previous.edits + 1 })
    }
  })
  fc.assert(property, { seed: 1, numRuns: 300 })
})

it('writes and reads the golden file that has filtered commits', () => {
  vi.useFakeTimers({ now: Date.UTC(2026, 0, 1) })
  const { recorder, edit, tick } = withFeed()
  for (const write of [tick, edit, edit, tick]) write()
  const file = new URL('../../../../test/golden/recording/v1-filtered.varve.json', import.meta.url)
  expect(writeRecording(recorder.save())).toBe(readFileSync(file, 'utf8'))
  expect(changes(readRecording(readFileSync(file)))).toEqual(changes(recorder.save()))
})
