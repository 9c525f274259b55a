import fc from 'fast-check'
import { describe, expect, it, vi } from 'vitest'
import {
  applyJsonPatch,
  applyPatches,
  contentsOf,
  createHistory,
  createStore,
  deserialize,
  diff,
  serialize,
  toJsonPatch,
} from 'varve'
import { MinStack, RotatedArraySet, RotatedVec, SegVec, TinyVec } from 'varve/buffers'
import { buffers, expectCode, upTo, vectors } from '../kinds'

const types = { MinStack, RotatedArraySet, RotatedVec, SegVec, TinyVec }

describe.each(buffers)('$name in a store', ({ name, from, add }) => {
  it("is sealed, while the caller's buffer and clones stay editable", () => {
    const own = from([1, 2])
    const { buffer } = createStore({ buffer: own }).get()
    const clone = buffer.clone()
    add(own, 3)
    add(clone, 4)
    expect([buffer.size, own.size, clone.size]).toEqual([2, 3, 3])
    const edits = {
      ...{ clear: [], pop: [], push: [3], extend: [[]], truncate: [9], append: [from([3])] },
      ...{ insert: [0, 0], remove: [0], replace: [0, 1], swap: [0, 1], drain: [], reverse: [] },
      ...{ sort: [], sortUnstable: [], reserve: [0], reserveExact: [0], shrinkToFit: [] },
      ...{ add: [1], delete: [9], take: [9], splitOff: [9], extractIf: [Boolean] },
      cloneFrom: [own],
    }
    for (const [method, args] of Object.entries(edits)) {
      if (method in buffer) expectCode(() => buffer[method](...args), 'frozen', /update.*clone/)
    }
    if (own.append) expectCode(() => own.append(buffer), 'frozen')
    expect([[...buffer], own.size, edits.append[0].size]).toEqual([[1, 2], 3, 1])
  })

  it('rolls back, undoes and redoes', () => {
    const store = createStore({ buffer: from([1, 2]) })
    const history = createHistory(store)
    const first = store.get()
    const failing = (d) => {
      d.buffer.clear()
      throw new Error('no')
    }
    expect(() => store.update(failing)).toThrow('no')
    expect(store.get()).toBe(first)
    store.update((d) => void add(d.buffer, 3))
    history.undo()
    expect([...store.get().buffer]).toEqual([1, 2])
    history.redo()
    expect(store.get().buffer.size).toBe(3)
  })

  it('gives one patch for one new item, and none for a clone', () => {
    const store = createStore(from(upTo(3000)))
    const before = store.get()
    store.update((d) => void add(d, 3000))
    expect(diff(before, store.get())).toEqual([expect.objectContaining({ op: 'add', value: 3000 })])
    expect(diff(before, before.clone())).toEqual([])
  })

  it('is patched from any version to any other', () => {
    const items = fc.uniqueArray(fc.nat(40), { size: 'medium' }).map((a) => a.sort((x, y) => x - y))
    const property = fc.property(items, items, (left, right) => {
      const [a, b] = [left, right].map((items) => createStore({ buffer: from(items) }).get())
      expect([...applyPatches(a, diff(a, b)).buffer]).toEqual(right)
      expect([...a.buffer]).toEqual(left)
    })
    fc.assert(property, { seed: 6, numRuns: 50 })
  })

  it('is stored and read back', () => {
    const buffer = from([1, 2, 3])
    const back = deserialize(serialize({ buffer }, { types }), { types }).buffer
    expect(back.equals(buffer)).toBe(true)
    expect(back.inlineCapacity?.()).toBe(buffer.inlineCapacity?.())
    expectCode(() => serialize(buffer), 'unregistered')
  })

  it('shows tools its contents', () => {
    const contents = contentsOf(from([5, 6]))
    expect([contents.name, contents.size]).toEqual([name.split(' ')[0], 2])
    expect([...contents.entries()].map(([, value]) => value)).toEqual([5, 6])
    expect([contents.has('size'), contents.get('size')]).toEqual([false, undefined])
  })
})

describe.each(vectors)('$name in a store', ({ from }) => {
  it('wakes only the cursor of the item that changed', () => {
    const store = createStore({ vec: from([{ n: 1 }, { n: 2 }]) })
    const listeners = upTo(3).map(() => vi.fn())
    listeners.forEach((listener, index) => store.at('vec', index, 'n').subscribe(listener))
    store.at('vec', 1, 'n').set(5)
    store.update((d) => d.vec.push({ n: 7 }))
    expect(listeners.map(({ mock }) => mock.calls)).toEqual([[], [[5, 2]], [[7, undefined]]])
  })

  it('speaks JSON Patch', () => {
    const [a, b] = [from([{ n: 1 }, 2]), from([{ n: 3 }, 2, 4])].map((v) => createStore(v).get())
    expect(applyJsonPatch(a, toJsonPatch(diff(a, b))).equals(b)).toBe(true)
  })
})

it('diffs versions of a SegVec that share pages', () => {
  const step = fc.tuple(fc.constantFrom('replace', 'insert', 'truncate'), fc.nat(5000))
  const property = fc.property(fc.array(step, { maxLength: 3 }), (steps) => {
    const store = createStore(SegVec.from(upTo(5001)))
    const before = store.get()
    store.update((d) => steps.forEach(([name, at]) => at < d.size && d[name](at, -1)))
    const after = store.get()
    expect(applyPatches(before, diff(before, after)).equals(after)).toBe(true)
    expect(applyPatches(after, diff(after, before)).equals(before)).toBe(true)
  })
  fc.assert(property, { seed: 6, numRuns: 30 })
})

it("counts a MinStack's positions from the top, and finds the minimum after a cursor's write", () => {
  const store = createStore(MinStack.from([{ n: 3 }, { n: 1 }, { n: 2 }], (a, b) => a.n - b.n))
  expect(store.at(0).get()).toEqual({ n: 2 })
  store.at(1, 'n').set(9)
  expect(store.get().getMin()).toEqual({ n: 2 })
  store.at(2).update((d) => void (d.n = 0))
  expect(store.get().getMin()).toEqual({ n: 0 })
  expectCode(() => store.at(0, 'n').set(NaN), 'unorderable')
  expect(store.get().peek()).toEqual({ n: 2 })
})

it.each([MinStack, RotatedArraySet])('keeps a comparator through storing and patching', (Class) => {
  const options = { types, orders: { falling: (a, b) => b - a } }
  const rising = createStore(Class.of(1, 2)).get()
  const falling = createStore(Class.from([1, 2], options.orders.falling)).get()
  for (const result of [
    deserialize(serialize(falling, options), options),
    applyPatches(rising, diff(rising, falling)),
  ]) {
    expect(result.getMin?.() ?? result.first()).toBe(2)
  }
})
