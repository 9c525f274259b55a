import { immerable } from 'immer'
import { inspect } from 'node:util'
import { createStore, current, ImmutableVector, isDraft, opaque, original, produce } from 'varve'
import { describe, expect, it, vi } from 'vitest'
import { codeOf, expectNoDrafts } from './checks'

class Marked {
  [immerable] = true
  inner = { n: 1 }
  get twice() {
    return this.inner.n * 2
  }
  set twice(value) {
    this.inner.n = value / 2
  }
}

describe.each([{ freeze: true }, { freeze: false }])('with %o', (options) => {
  const edit = (base, recipe) => produce(base, recipe, options)

  describe('what is read through a draft', () => {
    it('is a draft, for every kind of container', () => {
      const base = {
        object: {},
        bare: Object.create(null),
        array: [{}],
        map: new Map([['k', {}]]),
        set: new Set([{}]),
        marked: new Marked(),
        vector: ImmutableVector.of({}),
      }
      edit(base, (d) => {
        const read = [...Object.values(d), d.array[0], d.map.get('k'), ...d.set, d.vector.get(0)]
        expect(read.map(isDraft)).toEqual(Array(11).fill(true))
        expect(d.map).toBeInstanceOf(Map)
        expect(d.vector).toBeInstanceOf(ImmutableVector)
        expect(d.marked).toBeInstanceOf(Marked)
        expect(Array.isArray(d.array)).toBe(true)
      })
    })

    it('includes what the recipe put in, so the caller keeps its objects', () => {
      const defaults = { y: 1, list: [1] }
      const next = edit({ rows: ImmutableVector.empty(), array: [], map: new Map() }, (d) => {
        d.x ??= defaults
        d.x.y = 2
        d.rows.push(defaults).get(0).list.push(2)
        d.array.unshift(defaults)
        d.array[0].y = 3
        d.map.set('k', defaults).get('k').y = 4
      })
      expect(defaults).toEqual({ y: 1, list: [1] })
      expect([next.x.y, next.rows.get(0).list, next.array[0].y]).toEqual([2, [1, 2], 3])
      expect(next.map.get('k').y).toBe(4)
    })

    it('leaves map keys alone', () => {
      const key = { id: 1 }
      edit(new Map([[key, 1]]), (d) => void expect([...d.keys()][0]).toBe(key))
    })

    it('runs getters and setters of a marked class on the draft', () => {
      const base = new Marked()
      const next = edit(base, (d) => {
        d.twice = 10
        expect(d.twice).toBe(10)
      })
      expect(next).toBeInstanceOf(Marked)
      expect([base.inner.n, next.inner.n]).toEqual([1, 5])
    })

    it('includes what pop, shift and splice hand back', () => {
      const base = [{ n: 0 }, { n: 1 }, { n: 2 }]
      const next = edit(base, (d) => {
        for (const item of [d.pop(), d.shift(), ...d.splice(0, 1)]) {
          item.n += 10
          d.push(item)
        }
      })
      expect(next).toEqual([{ n: 12 }, { n: 10 }, { n: 11 }])
      expect(base).toEqual([{ n: 0 }, { n: 1 }, { n: 2 }])
    })

    it('includes the value behind a property descriptor', () => {
      edit({ a: {} }, (d) => {
        expect(isDraft(Object.getOwnPropertyDescriptor(d, 'a').get())).toBe(true)
      })
    })
  })

  describe.each([
    ['an array', (items) => items, (list, index) => list[index]],
    ['a vector', ImmutableVector.from, (list, index) => list.get(index)],
  ])('in %s', (_, make, at) => {
    const rows = (count) => make(Array.from({ length: count }, (_, id) => ({ id })))

    it('predicates see current values and cause no drafts', () => {
      edit(rows(100), (d) => {
        at(d, 3).id = -1
        let drafts = 0
        const counting = (row) => (isDraft(row) && drafts++, row.id === -1)
        expect(d.findIndex(counting)).toBe(3)
        expect(d.filter(counting)).toSatisfy((found) => at(found, 0) === at(d, 3))
        d.sort((a, b) => (isDraft(a) && a.id !== -1 && (drafts += 100), b.id - a.id))
        expect(drafts).toBe(2)
      })
    })

    it('reads and derivations hand back the same drafts', () => {
      const next = edit(rows(5), (d) => {
        expect(d.find((row) => row.id === 2)).toBe(at(d, 2))
        expect([...d][4]).toBe(at(d, 4))
        expect(at(d.slice(1), 0)).toBe(at(d, 1))
        d.filter((row) => row.id % 2).forEach((row) => (row.odd = true))
      })
      expect([...next].map((row) => !!row.odd)).toEqual([false, true, false, true, false])
    })

    it('a derivation sees an edit that is made through its source later', () => {
      const next = edit({ all: rows(5), some: undefined }, (d) => {
        d.some = d.all.filter((row) => row.id > 2)
        at(d.all, 4).seen = true
      })
      expect(at(next.some, 1)).toBe(at(next.all, 4))
      expect(at(next.some, 1).seen).toBe(true)
    })

    it('a comparator may read the list that it sorts', () => {
      const next = edit(rows(4), (d) => {
        const distance = (row) => Math.abs(row.id - at(d, 2).id - 0.1)
        d.sort((a, b) => distance(a) - distance(b))
        at(d, 2).third = true
      })
      expect([...next]).toEqual([{ id: 2 }, { id: 3 }, { id: 1, third: true }, { id: 0 }])
    })

    it('an item that a concatenation holds twice is one draft', () => {
      const next = edit({ list: rows(2) }, (d) => {
        d.list = d.list.concat(d.list.slice(0, 1)).slice(0)
        at(d.list, 0).id = 9
      })
      expect([...next.list]).toEqual([{ id: 9 }, { id: 1 }, { id: 9 }])
    })

    it('a draft follows its item', () => {
      const next = edit(rows(70), (d) => {
        const row = at(d, 40)
        d.unshift({ id: 'a' })
        d.splice(5, 20)
        row.id = 'moved'
        d.reverse()
        row.twice = true
      })
      expect(at(next, 29)).toEqual({ id: 'moved', twice: true })
    })

    it('indexOf finds an item from its original or its draft', () => {
      const list = rows(3)
      edit({ list, picked: at(list, 2) }, (d) => {
        expect(d.list.indexOf(at(list, 1))).toBe(1)
        at(d.list, 1).id = 9
        expect(d.list.indexOf(at(list, 1))).toBe(1)
        expect(d.list.indexOf(at(d.list, 1))).toBe(1)
        expect(d.list.includes(d.picked)).toBe(true)
        expect(d.list.indexOf(at(list, 1), 2)).toBe(-1)
        expect(d.list.indexOf({ id: 0 })).toBe(-1)
      })
    })

    it('one object at two indexes is two values', () => {
      const shared = { n: 0 }
      const next = edit(make([shared, shared]), (d) => {
        at(
          d.filter((_, index) => index === 1),
          0,
        ).n = 1
      })
      expect([...next]).toEqual([{ n: 0 }, { n: 1 }])
    })

    it('edits that cancel out keep the same object', () => {
      const base = rows(70)
      const next = edit(base, (d) => {
        const row = at(d, 0)
        d.splice(0, 1)
        d.unshift(row)
        d.push({})
        d.pop()
        row.id = 5
        row.id = 0
      })
      expect(next).toBe(base)
    })
  })

  it('a recipe that throws changes nothing and tells nobody', () => {
    const store = createStore({ rows: ImmutableVector.of({ n: 1 }) }, options)
    const before = store.get()
    const listener = vi.fn()
    store.subscribe(listener)
    store.onCommit(listener)
    const recipe = (d) => {
      d.rows.get(0).n = 2
      d.rows.push({ n: 3 })
      throw new Error('stop')
    }
    expect(() => store.update(recipe)).toThrow('stop')
    expect(store.get()).toBe(before)
    expect(before.rows.toArray()).toEqual([{ n: 1 }])
    expect(listener).not.toHaveBeenCalled()
  })

  describe('identity', () => {
    const base = { nan: NaN, n: 1, a: { x: 1 }, map: new Map([[1, {}]]), set: new Set([{}]) }

    it.each<[string, (d) => unknown]>([
      ['NaN over NaN', (d) => (d.nan = NaN)],
      ['1, then 2, then 1', (d) => ((d.n = 2), (d.n = 1))],
      ['a key added and deleted', (d) => ((d.k = 1), delete d.k)],
      ['a draft put back', (d) => (d.a = [d.a][0])],
      ['an original put back over its edited draft', (d) => ((d.a.x = 2), (d.a = base.a))],
      ['a map entry set and deleted', (d) => (d.map.set(2, 2), d.map.delete(2))],
      ['reading everything', (d) => void [...d.map, ...d.set, ...Object.values(d.a)]],
    ])('is kept after %s', (_, recipe) => expect(edit(base, recipe)).toBe(base))

    it('is kept by untouched parts', () => {
      const next = edit(base, (d) => (d.a.x = [...d.set, ...d.map].length))
      expect(next.a).toEqual({ x: 2 })
      expect(next.map).toBe(base.map)
      expect(next.set).toBe(base.set)
    })

    it('tells 0 from -0, and a missing key from undefined', () => {
      expect(edit({ n: 0 }, (d) => (d.n = -0)).n).toBe(-0)
      expect(edit({}, (d) => (d.k = undefined))).toStrictEqual({ k: undefined })
      expect(edit({ a: undefined }, (d) => (delete d.a, (d.b = undefined)))).toStrictEqual({
        b: undefined,
      })
    })

    it('treats one object at two paths as two values', () => {
      const shared = { n: 1 }
      const next = edit({ a: shared, b: shared }, (d) => (d.a.n = 2))
      expect(next).toEqual({ a: { n: 2 }, b: { n: 1 } })
    })
  })

  describe('no draft survives', () => {
    class Holder {
      constructor(held) {
        this.deep = { held }
      }
    }
    const symbol = Symbol()

    it.each<[string, (a) => unknown, (wrapped) => unknown]>([
      ['an object', (a) => ({ b: { a } }), (w) => w.b.a],
      ['a frozen object', (a) => Object.freeze({ a }), (w) => w.a],
      ['a symbol key', (a) => ({ [symbol]: a }), (w) => w[symbol]],
      ['an array', (a) => [[a]], (w) => w[0][0]],
      ['a Map value', (a) => new Map([[1, a]]), (w) => w.get(1)],
      ['a Map key', (a) => new Map([[a, 1]]), (w) => [...w.keys()][0]],
      ['a Set', (a) => new Set([a]), (w) => [...w][0]],
      ['a vector', (a) => ImmutableVector.of({ a }), (w) => w.get(0).a],
      ['a handle', (a) => ImmutableVector.empty().edit().push(a), (w) => w.get(0)],
      ['an unmarked class', (a) => new Holder(a), (w) => w.deep.held],
    ])('wrapped in %s', (_, wrap, unwrap) => {
      const base = { a: { n: 1 }, rows: ImmutableVector.of(0), array: [], map: new Map() }
      const next = edit(base, (d) => {
        d.field = wrap(d.a)
        d.rows.insert(0, wrap(d.a)).append([wrap(d.a)])
        d.joined = d.rows.concat([wrap(d.a)])
        d.array.push(wrap(d.a))
        d.array.splice(0, 0, wrap(d.a))
        d.map.set(1, wrap(d.a))
        d.readBack = { wrapped: wrap(d.a) }
        d.readBack.touched = true
        d.a.n = 2
      })
      const { field, rows, joined, array, map, readBack } = next
      const places = [field, rows.first(), rows.last(), joined.last(), ...array, map.get(1)]
      for (const place of [...places, readBack.wrapped]) expect(unwrap(place)).toBe(next.a)
      expect(next.a).toEqual({ n: 2 })
      expectNoDrafts(next)
    })

    it('in a spread copy', () => {
      const next = edit([{ n: [] }], (d) => d.push({ ...d[0] }))
      expectNoDrafts(next)
      expect(next).toEqual([{ n: [] }, { n: [] }])
    })

    it('and a moved draft keeps its edit', () => {
      const next = edit({ a: [{ x: 1 }, { x: 5 }] }, (d) => {
        d.a[0].x = 2
        d.a = [d.a[0]]
      })
      expect(next).toEqual({ a: [{ x: 2 }] })
    })

    it('from an outer recipe', () => {
      let inner
      const next = edit({ a: { n: 1 } }, (d) => {
        d.a.n = 2
        inner = edit({ outer: d.a, rows: ImmutableVector.of(d.a) }, (e) => e.rows.push(1))
        d.b = edit(d.a, (e) => (e.n = 7))
        d.a.n = 3
      })
      expectNoDrafts(inner)
      expect([inner.outer.n, inner.rows.get(0).n, next.a.n, next.b.n]).toEqual([2, 2, 3, 7])
    })

    it('and every use of an ended one throws the same error', () => {
      let kept
      edit({ o: {}, a: [1], map: new Map(), set: new Set(), v: ImmutableVector.of(1, 2) }, (d) => {
        kept = { ...d, iterator: d.v[Symbol.iterator]() }
        kept.iterator.next()
      })
      const { o, a, map, set, v, iterator } = kept
      const uses = [
        ...[() => o.x, () => (o.x = 1), () => 'x' in o, () => Object.keys(o), () => delete o.x],
        ...[() => a.length, () => map.has(1), () => map.size, () => map.keys(), () => set.add(1)],
        ...[() => v.size, () => v.first(), () => v.push(1), () => [...v], () => iterator.next()],
        ...[() => current(o), () => original(o), () => edit({}, (d) => (d.o = o))],
        () => createStore({}, options).set({ wrapped: [o] }),
      ]
      expect(uses.map(codeOf)).toEqual(uses.map(() => 'draft-ended'))
    })
  })

  describe("a recipe's return value", () => {
    it('is ignored after a write, or when it is a primitive or part of the state', () => {
      const base = { n: 1, a: {}, when: new Date(0) }
      expect(edit(base, (d) => ((d.n = 2), { n: 9 })).n).toBe(2)
      expect(edit(base, (d) => ((d.n = 1), { n: 9 }))).toBe(base)
      for (const read of [(d) => d, (d) => d.n, (d) => d.a, (d) => d.when, original]) {
        expect(edit(base, read)).toBe(base)
      }
    })

    it('is an error when it is a new object and nothing was written', () => {
      expect(() => edit({ n: 1 }, (d) => ({ ...d, n: 2 }))).toThrow(/set\(\)/)
      expect(codeOf(() => edit([1], (d) => d.filter(Boolean)))).toBe('returned-value')
      expect(codeOf(() => edit(ImmutableVector.of(1, 0), (d) => d.filter(Boolean)))).toBe(
        'returned-value',
      )
    })

    it('is an error when it is a promise, and nothing commits', async () => {
      const store = createStore({ a: 0 }, options)
      const recipe = async (d) => {
        d.a = 1
        await null
        d.a = 2
      }
      expect(() => store.update(recipe)).toThrow(/begin\(\)/)
      await new Promise((resolve) => setTimeout(resolve))
      expect(store.get()).toEqual({ a: 0 })
    })
  })

  it.each([
    ['a vector', ImmutableVector.from],
    ['an array', (items) => items],
  ])('assigning %s from an older state does not visit its rows', (_, make) => {
    let visits = 0
    const row = () => ({
      get n() {
        return ++visits
      },
    })
    const store = createStore({ rows: make(Array.from({ length: 2000 }, row)) }, options)
    store.update((d) => d.rows.push(row()))
    const older = store.get()
    store.update((d) => (d.rows = make([])))
    visits = 0
    store.update((d) => (d.rows = older.rows))
    expect(store.get().rows).toBe(older.rows)
    store.set({ rows: make([]) })
    store.set(older)
    expect(visits).toBe(0)
  })

  it('a derived draft costs nothing more when other collections are read and edited', () => {
    let visits = 0
    // Drafting an object starts by asking for its prototype.
    const row = () => new Proxy({ n: 0 }, { getPrototypeOf: () => (visits++, Object.prototype) })
    const rows = () => ImmutableVector.from(Array.from({ length: 2000 }, row))
    const store = createStore({ a: rows(), b: rows(), few: ImmutableVector.of({ n: 0 }) }, options)
    visits = 0
    store.update((d) => {
      d.a = d.a.slice(1)
      d.b = d.b.slice(1)
      d.a.get(0).n++
      d.b.get(0).n++
      for (const item of d.few) item.n++
    })
    expect(Object.values(store.get()).map((list) => list.first().n)).toEqual([1, 1, 1])
    expect(visits).toBeLessThan(50)
  })

  it('takes a wide object whose keys include size and length', () => {
    const words = Object.fromEntries(Array.from({ length: 300 }, (_, n) => [`w${n}`, n]))
    const wide = { ...words, size: Object.create(null), length: Symbol() }
    expect(edit({}, (d) => (d.wide = wide)).wide).toBe(wide)
  })

  it('passes thisArg on in the forEach of a native Map or Set', () => {
    const [self, visit] = [{}, vi.fn()]
    edit([new Map([[1, 1]]), new Set([1])], (d) => d.forEach((each) => each.forEach(visit, self)))
    expect(visit.mock.contexts.map((context) => context === self)).toEqual([true, true])
  })

  it("refuses to run a class's setter from set(), where it would change the old state", () => {
    const store = createStore({ marked: new Marked() }, options)
    expect(codeOf(() => store.at('marked', 'twice').set(10))).toBe('missing-path')
    expect(store.get().marked.inner.n).toBe(1)
  })

  it("a handle that is put in is snapshotted, and stays the caller's to edit", () => {
    const handle = ImmutableVector.of(1).edit()
    const store = createStore({ first: handle }, options)
    store.at('second').set([handle.push(2)])
    store.update((d) => (d.third = handle.push(3)))
    handle.push(4)
    const { first, second, third } = store.get()
    expect([first.size, second[0].size, third.size]).toEqual([1, 2, 3])
    expect(third.push(5)).not.toBe(third)
  })

  describe('a cycle or deep nesting', () => {
    const nest = (depth, wrap) => Array.from({ length: depth }).reduce(wrap, {})
    const cycle = () => {
      const node = { children: [] }
      node.children.push(node, node)
      return node
    }

    it.each<[string, (d) => unknown]>([
      ['a cycle put in', (d) => (d.x = cycle())],
      ['a draft put into itself', (d) => (d.a.self = d)],
      ['a vector put into itself', (d) => d.v.push(d.v)],
      ['100,000 objects', (d) => (d.x = nest(100_000, (inner) => ({ inner })))],
      ['5,000 vectors', (d) => (d.x = nest(5000, (inner) => ImmutableVector.of(inner)))],
    ])('gets a clear error: %s', (_, recipe) => {
      expect(() => edit({ a: {}, v: ImmutableVector.empty() }, recipe)).toThrow(/opaque/)
    })

    it('is fine below the limit, when opaque, and when shared without a cycle', () => {
      const node = opaque(cycle())
      const deep = nest(990, (inner) => ({ inner }))
      const wide = nest(60, (inner) => [inner, inner])
      const next = edit({}, (d) => void current(Object.assign(d, { node, deep, wide })))
      expect(next.node === node && next.deep === deep && next.wide === wide).toBe(true)
      expect(Object.isFrozen(node)).toBe(false)
      edit(next, (d) => void expect(d.node).toBe(node))
    })
  })

  it('treats __proto__ and constructor as ordinary keys', () => {
    const next = edit({ record: {}, map: new Map() }, (d) => {
      expect(d.record['__proto__']).toBeUndefined()
      d.record['__proto__'] = { polluted: 1 }
      d.record['__proto__'].polluted = 2
      d.record['constructor'] = 3
      d.map.set('__proto__', 4)
    })
    expect(Object.entries(next.record)).toEqual([
      ['__proto__', { polluted: 2 }],
      ['constructor', 3],
    ])
    expect(Object.getPrototypeOf(next.record)).toBe(Object.prototype)
    expect(next.map.get('__proto__')).toBe(4)
    expect({}.polluted).toBeUndefined()
  })

  it('copies a wide record and a frozen array with holes exactly', () => {
    const entries = Array.from({ length: 300 }, (_, n) => [`key ${n}`, n])
    const wide = Object.fromEntries([...entries, ['__proto__', 1], [Symbol.for('tag'), 2]])
    const holey = Object.freeze(Object.assign([], { 0: 'a', 2: 'c' }))
    const next = edit({ wide, holey }, (d) => void (d.wide.added = d.holey.push('d')))
    expect(Reflect.ownKeys(next.wide)).toEqual(Reflect.ownKeys({ ...wide, added: 4 }))
    expect(next.wide).toStrictEqual({ ...wide, added: 4 })
    expect(Object.keys(next.holey)).toEqual(['0', '2', '3'])
  })

  it('does to an array what plain JavaScript does', () => {
    const recipes = [(d) => delete d[2], (d) => (d[6] = 1), (d) => ((d[2].n = 1), (d.length = 1))]
    for (const recipe of recipes) {
      const expected = [{}, {}, {}]
      recipe(expected)
      expect(edit([{}, {}, {}], recipe)).toStrictEqual(expected)
    }
  })

  it('keeps the order of a native Set whose members are edited, and lands an add', () => {
    const base = new Set([{ n: 1 }, { n: 2 }, { n: 3 }])
    const [first] = base
    const next = edit(base, (d) => {
      for (const member of d) if (member.n === 2) member.n = 20
      expect([...d, first].every((member) => d.has(member))).toBe(true)
      d.add({ n: 4 }).add([...d][0])
    })
    expect([...next]).toEqual([{ n: 1 }, { n: 20 }, { n: 3 }, { n: 4 }])
    expect(next.has(first)).toBe(true)
  })

  it('visits every item of a vector once while items are removed', () => {
    const seen = []
    const next = edit(ImmutableVector.from([0, 1, 2, 3].map((id) => ({ id }))), (d) => {
      for (const row of d) {
        seen.push(row.id)
        if (row.id < 2) d.remove(d.indexOf(row))
        else row.kept = true
      }
    })
    expect(seen).toEqual([0, 1, 2, 3])
    expect(next.toArray()).toEqual([2, 3].map((id) => ({ id, kept: true })))
  })

  it('keeps thousands of slices of slices in step with their source, with no recursion', () => {
    const all = ImmutableVector.from(Array.from({ length: 10_000 }, () => ({ n: 0 })))
    const next = edit({ all, queue: undefined }, (d) => {
      for (d.queue = d.all; d.queue.size > 2; d.queue = d.queue.slice(1)) d.queue.first().n++
      const pushed = d.queue.push({ n: 5 }).slice(1)
      pushed.forEach((item) => (item.n += 10))
    })
    expect(next.all.reduce((sum, { n }) => sum + n, 0)).toBe(9998 + 10)
    expect(next.queue.toArray()).toEqual([{ n: 0 }, { n: 10 }, { n: 15 }])
  })

  it('current gives a value that later edits leave alone, and original the base', () => {
    const base = { rows: ImmutableVector.of({ n: 1 }), list: [1], map: new Map([[1, 1]]) }
    const step = (d, n) => {
      d.rows.unshift({ n }).get(1).n = n
      d.list.push(n)
      d.map.set(1, n)
    }
    let middle
    edit(base, (d) => {
      expect(current(d)).toBe(base)
      step(d, 2)
      middle = current(d)
      step(d, 3)
      expect(original(d.rows)).toBe(base.rows)
    })
    expectNoDrafts(middle)
    expect(middle).toEqual(edit(base, (d) => step(d, 2)))
  })

  it('prints a draft as its contents', () => {
    edit({ list: [1], rows: ImmutableVector.of({ n: 1 }) }, (d) => {
      d.rows.get(0).n = 2
      expect(inspect(d.list)).toBe('[ 1 ]')
      expect(inspect(d)).toBe('{ list: [ 1 ], rows: ImmutableVector(1) [ { n: 2 } ] }')
      expect(JSON.stringify(d)).toBe('{"list":[1],"rows":[{"n":2}]}')
    })
  })

  it.each([1, undefined, new Date(0), opaque({})])('refuses to draft %o', (value) => {
    expect(codeOf(() => edit(value, () => {}))).toBe('not-draftable')
  })
})
