import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { ImmutableMap, ImmutableSet, ImmutableVector, SortedSet } from 'varve'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { readRecording } from '../../src/recording/read-file'
import { writeRecording } from '../../src/recording/write-file'
import { record } from './record'

const read = (text, options?, liveState?) => readRecording(Buffer.from(text), options, liveState)
const roundTrip = (recorder, options?) => read(writeRecording(recorder.save(), options), options)
const states = ({ steps }) => steps.map(({ state }) => state)

afterEach(() => vi.useRealTimers())

/** The session that the golden file holds. */
function goldenSession() {
  vi.useFakeTimers({ now: Date.UTC(2026, 0, 1) })
  const { store, recorder, jumpTo } = record({
    places: ImmutableVector.of({ name: 'Zürich', people: 341_730 }),
    visits: ImmutableMap.empty(),
  })
  const { add, visit } = store.actions({
    add: (draft, place) => void draft.places.push(place),
    visit: (draft, name, date) => void draft.visits.set(name, date),
  })
  vi.advanceTimersByTime(1000)
  add({ name: '東京', people: 8_336_599 })
  vi.advanceTimersByTime(1000)
  visit('Zürich', new Date())
  jumpTo(1)
  store.update((draft) => void draft.places.remove(0), { origin: 'external' })
  jumpTo(2)
  return recorder.save()
}

const golden = readFileSync(
  new URL('../../../../test/golden/recording/v1.varve.json', import.meta.url),
  'utf8',
)

describe('the golden file of version 1', () => {
  it('is what an export writes', () => {
    expect(writeRecording(goldenSession(), { name: 'trip' })).toBe(golden)
  })

  const utf16 = Buffer.from(`\ufeff${golden}`, 'utf16le')
  it.each([
    ['as it is', golden],
    ['with a byte-order mark', `\ufeff${golden}`],
    ['with CRLF', golden.replaceAll('\n', '\r\n')],
    ['re-indented', JSON.stringify(JSON.parse(golden), null, '\t')],
    ['in UTF-16LE', utf16],
    ['in UTF-16BE', Buffer.from(utf16).swap16()],
    ['in UTF-16 with no mark', utf16.subarray(2)],
  ])('loads %s', (_, bytes) => {
    expect(read(bytes, { name: 'trip' })).toEqual(goldenSession())
  })
})

describe('a wrong file says why', () => {
  const edited = (edit) => {
    const file = JSON.parse(golden)
    edit(file)
    return JSON.stringify(file)
  }
  it.each([
    ['', /is empty/],
    [golden.slice(0, 300), /cut short/],
    ['{"name":"a package"}', /not a Varve recording/],
    ['null', /not a Varve recording/],
    [Buffer.from(golden, 'latin1'), /Save it as UTF-8/],
    [edited((file) => (file.version = 2)), /version 2.*Update Varve/],
    [edited((file) => delete file.version), /"version" must be 1/],
    [edited((file) => (file.name = 'shop')), /of the store "shop", not "trip"/],
    [edited((file) => (file.steps = [])), /no steps/],
    [edited((file) => (file.current = 9)), /"current" must be the id of a step, not 9/],
    [edited((file) => delete file.steps[0].state), /\[0\].*"state" is missing/],
    [edited((file) => (file.steps[1] = null)), /\[1\].*not an object/],
    [edited((file) => file.steps.splice(1, 1)), /\[1\].*"id" must be 1, not 2/],
    [edited((file) => (file.steps[1].parent = 1)), /"parent" must be the id of an earlier/],
    [edited((file) => (file.steps[1].time = 'noon')), /"time" must be/],
    [edited((file) => (file.steps[1].label = {})), /"label" must be a string/],
    [edited((file) => (file.steps[1].patches.value = 7)), /"patches" must hold an array/],
    [edited((file) => (file.steps[3].patches.value[0].path[1] = 50)), /\[3\].*Patch 0/],
  ])('%#', (bytes, message) => {
    expect(() => read(bytes, { name: 'trip' })).toThrow(message)
  })

  it('goes by the state when there are no names to compare', () => {
    expect(() => read(golden, {}, { cart: [] })).toThrow(/seems to be of another store/)
    expect(() => read(golden, {}, [])).toThrow(/seems to be of another store/)
    expect(read(golden, {}, { places: [], added: 1 }).steps).toHaveLength(4)
    expect(read(golden, { name: 'trip' }, { cart: [] }).steps).toHaveLength(4)
  })
})

describe('export', () => {
  it('describes an argument that cannot be stored, and keeps the others', () => {
    const { store, recorder } = record({ n: 0 })
    const cycle = {}
    cycle.self = cycle
    store.set({ n: 1 }, { args: [1n, function onDone() {}, new Event('click'), cycle] })
    expect(roundTrip(recorder).current.args).toEqual([
      1n,
      '[not stored: ƒ onDone()]',
      '[not stored: ‹Event›]',
      '[not stored: {self: {…}}]',
    ])
  })

  it('names the step and the place of state that cannot be stored', () => {
    const { store, recorder } = record({ form: {} })
    store.set({ form: { onSubmit() {} } })
    expect(() => roundTrip(recorder)).toThrow(/Step #1.*form\.onSubmit.*function/)
  })

  it('uses the options of serialize', () => {
    const descending = (a, b) => b - a
    const { store, recorder } = record({ set: SortedSet.from([1, 2], descending) })
    store.update((draft) => void draft.set.add(3))
    const { current } = roundTrip(recorder, { serializeOptions: { orders: { descending } } })
    expect([...current.state.set]).toEqual([3, 2, 1])
  })

  it('replays edits under keys that are objects', () => {
    const [a, b] = [{ id: 'a' }, { id: 'b' }]
    const { store, recorder } = record({
      groups: [{ members: ImmutableSet.of(a, b), scores: new Map([[a, { n: 1 }]]) }],
    })
    store.update(({ groups }) => {
      groups[0].members.delete(a).add({ id: 'c' })
      groups[0].scores.get(a).n = 2
      groups.unshift('first')
    })
    const [first, { members, scores }] = roundTrip(recorder).current.state.groups
    expect([first, [...members], [...scores]]).toEqual(['first', [b, { id: 'c' }], [[a, { n: 2 }]]])
  })

  it('writes patches and not states', () => {
    const rows = ImmutableVector.from(Array.from({ length: 100_000 }, (_, n) => n))
    const { store, recorder } = record({ rows })
    const before = writeRecording(recorder.save()).length
    store.update((draft) => void draft.rows.insert(50_000, -1))
    expect(writeRecording(recorder.save()).length - before).toBeLessThan(200)
  })

  it('round-trips any mix of edits, jumps and pauses, whatever the limit has dropped', () => {
    const moves = fc.array(fc.tuple(fc.constantFrom('edit', 'edit', 'jump', 'pause'), fc.nat(20)))
    const check = (limit, list) => {
      const { store, recorder } = record(ImmutableVector.empty(), limit)
      for (const [move, n] of list.flat()) {
        if (move === 'edit') store.set(store.get().insert(n % (store.get().size + 1), n))
        if (move === 'jump') recorder.jump(recorder.steps[n % recorder.steps.length])
        if (move === 'pause') recorder.suspend('paused', !recorder.paused)
        expect(recorder.branch).toContain(recorder.current)
        expect(recorder.steps.length).toBeLessThanOrEqual(limit + 1)
      }
      const loaded = roundTrip(recorder)
      expect(states(loaded)).toEqual(states(recorder))
      expect(loaded.current.state).toEqual(store.get())
    }
    fc.assert(fc.property(fc.integer({ min: 1, max: 8 }), fc.array(moves), check), { seed: 5 })
  })
})

it('keeps all of an imported recording that is longer than the limit', () => {
  const { store, recorder } = record({}, 1)
  recorder.load(read(golden))
  expect(store.get().visits.get('Zürich')).toBeInstanceOf(Date)
  store.set({})
  expect(recorder.steps.map(({ id }) => id)).toEqual([1, 2, 3, 4])
})

it("puts everything back if the app's listener throws at the imported state", () => {
  const { store, recorder } = record({ cart: [] })
  store.set({ cart: ['tea'] })
  store.subscribe(({ cart }) => cart.length)
  expect(() => recorder.load(read(golden))).toThrow(TypeError)
  expect(store.get()).toEqual({ cart: ['tea'] })
  expect(states(recorder)).toEqual([{ cart: [] }, { cart: ['tea'] }])
})
