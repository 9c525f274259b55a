import { runInNewContext } from 'node:vm'
import { createDraft } from 'immer'
import { createContext, createElement, memo } from 'react'
import {
  applyPatches,
  createStore,
  current,
  diff,
  ImmutableVector,
  isDraft,
  opaque,
  produce,
} from 'varve'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { codeOf } from './checks'

const watchWarnings = () => vi.spyOn(console, 'warn').mockImplementation(() => {})
afterEach(() => vi.restoreAllMocks())

const bytes = (view) => [...new Uint8Array(view.buffer ?? view, view.byteOffset, view.byteLength)]

const COPIED = {
  'a typed array': [() => new Uint8Array(2), (value) => (value[0] = 9), bytes],
  'a part of a buffer': [() => new Int16Array(4).subarray(1, 3), (value) => value.fill(9), bytes],
  "Node's Buffer": [() => Buffer.from('ab'), (value) => value.write('z'), String],
  'a DataView': [() => new DataView(new ArrayBuffer(2)), (value) => value.setUint8(1, 9), bytes],
  'an ArrayBuffer': [() => new ArrayBuffer(2), (value) => new Uint8Array(value).fill(9), bytes],
  'bytes from another realm': [() => runInNewContext('new Uint8Array(2)'), (v) => v[0]++, bytes],
  'a URL': [() => new URL('https://a.example'), (url) => url.searchParams.set('q', '1'), String],
  URLSearchParams: [() => new URLSearchParams('a=1'), (query) => query.append('b', '2'), String],
}

describe.each([true, false])('with { freeze: %s }', (freeze) => {
  describe.each(Object.entries(COPIED))('%s', (_, [make, write, show]) => {
    const written = make()
    write(written)

    it('is edited in the new state alone', () => {
      const store = createStore({ rows: ImmutableVector.of({ value: make() }) }, { freeze })
      const before = store.get().rows.get(0).value
      store.update((d) => void write(d.rows.get(0).value))
      const after = store.get().rows.get(0).value
      expect([show(before), show(after)]).toEqual([show(make()), show(written)])
      expect([isDraft(after), after.constructor.name]).toEqual([false, before.constructor.name])
    })

    it('stays the same object after a read, and after a recipe that throws', () => {
      const base = { value: make() }
      expect(produce(base, (d) => void show(d.value), { freeze })).toBe(base)
      const failing = (d) => (write(d.value), d.missing.field)
      expect(() => produce(base, failing, { freeze })).toThrow(TypeError)
      expect(show(base.value)).toEqual(show(make()))
    })

    it('keeps later edits out of current()', () => {
      produce({ value: make() }, (d) => {
        const early = current(d.value)
        write(d.value)
        expect([show(early), show(current(d).value)]).toEqual([show(make()), show(written)])
      })
    })
  })

  it('refuses to replace the bytes that a recipe is editing', () => {
    const pixels = createStore({ pixels: new Uint8Array(1) }, { freeze }).at('pixels')
    pixels.update((d) => void (d[0] = 1))
    const replace = (d) => (pixels.set(new Uint8Array(2)), d[0]++)
    expect(codeOf(() => pixels.update(replace))).toBe('invalid-argument')
    expect([...pixels.get()]).toEqual([1])
  })

  it('hands out opaque bytes as they are', () => {
    const pixels = opaque(new Uint8Array(2))
    produce({ pixels }, (d) => void expect(d.pixels).toBe(pixels), { freeze })
  })

  it('drafts and patches a Map and a Set from another realm', () => {
    const [map, set] = runInNewContext('[new Map([["a", { n: 0 }]]), new Set([1])]')
    const store = createStore({ map, set }, { freeze })
    const before = store.get()
    store.update((d) => void (d.map.set('b', { n: 2 }).get('a').n++, d.set.add(2)))
    const shown = ({ map, set }) => JSON.stringify([[...map], [...set]])
    expect(shown(before)).toBe('[[["a",{"n":0}]],[1]]')
    expect(shown(store.get())).toBe('[[["a",{"n":1}],["b",{"n":2}]],[1,2]]')
    expect(shown(applyPatches(before, diff(before, store.get())))).toBe(shown(store.get()))
  })

  it('replaces a draft in the cause of an Error and in the props of an element', () => {
    const recipe = (d) => {
      d.error = new AggregateError([d.job], 'failed', {
        cause: { job: d.job, all: ImmutableVector.of(d.job) },
      })
      d.element = createElement('p', { job: d.job })
      d.job.tries++
    }
    const { job, error, element } = produce({ job: { tries: 0 } }, recipe, { freeze })
    for (const held of [
      error.cause.job,
      error.cause.all.get(0),
      error.errors[0],
      element.props.job,
    ])
      expect(held).toBe(job)
  })

  it('neither drafts nor freezes what belongs to React', () => {
    const context = createContext(0)
    const values = [context, memo(() => null), createElement(context.Provider, { value: {} })]
    const store = createStore(values.slice(), { freeze })
    store.update((d) => d.forEach((value, index) => expect(value).toBe(values[index])))
    expect([context, values[1], values[2].props.value].some(Object.isFrozen)).toBe(false)
  })

  it("copies an object with Vue's mark, which its owner goes on changing", () => {
    const reactive = (raw) =>
      new Proxy(raw, {
        get: (_, key) =>
          key === '__v_raw' ? raw : typeof raw[key] === 'object' ? reactive(raw[key]) : raw[key],
      })
    const form = reactive({ address: { city: 'Oslo' }, tags: ['a'] })
    const store = createStore({}, { freeze })
    store.at('set').set(form)
    store.update((d) => void (d.assigned = form))
    form.address.city = 'Bergen'
    form.tags.push('b')
    const stored = { address: { city: 'Oslo' }, tags: ['a'] }
    expect(store.get()).toEqual({ set: stored, assigned: stored })
  })
})

describe('outside production', () => {
  it("refuses to freeze another library's proxy, and warns of it where nothing is frozen", () => {
    const warn = watchWarnings()
    const form = createDraft({ city: 'Oslo' })
    expect(() => createStore({ form })).toThrow(/another library's proxy/)
    form.city = 'Bergen'
    createStore({ form }, { freeze: false })
    expect(warn).toHaveBeenCalledWith(expect.stringMatching(/another library's proxy/))
  })

  it('warns once of a getter in plain state, by its name', () => {
    const warn = watchWarnings()
    const cart = () => ({
      get total() {
        return 1
      },
    })
    createStore({ cart: cart() }).update((d) => void (d.other = cart()))
    expect(warn.mock.calls).toEqual([[expect.stringContaining('"total"')]])
  })

  class Account {
    #owner = 'Ada'
    limits = { daily: 1 }
    log = []
    opened = new Date(0)
    tags = new Set()
    get owner() {
      return this.#owner
    }
    set owner(name) {
      this.#owner = name
    }
  }
  class Registry extends Map {}
  const shown = ({ account, registry, headers }) =>
    JSON.stringify([account, account.owner, [...account.tags], [...registry], [...headers]])

  it.each([
    ['a field', (d) => (d.account.extra = 1)],
    ['a nested field', (d) => d.account.limits.daily++],
    ['a nested array', (d) => d.account.log.push(1)],
    ['a nested date', (d) => d.account.opened.setTime(5)],
    ['a nested set', (d) => d.account.tags.add(1)],
    ['a private field with a setter', (d) => (d.account.owner = 'Eve')],
    ['a subclass of Map', (d) => d.registry.set(1, 2)],
    ['Headers', (d) => d.headers.set('a', 'b')],
  ])('undoes and reports a write to an instance: %s', (_, write) => {
    const state = { account: new Account(), registry: new Registry(), headers: new Headers() }
    const store = createStore(state)
    const before = shown(state)
    expect(codeOf(() => store.update((d) => void write(d)))).toBe('frozen')
    expect(shown(store.get())).toBe(before)
  })

  it('warns of a write to a private field that it cannot undo', () => {
    class Counter {
      #count = 0
      get count() {
        return this.#count
      }
      bump() {
        this.#count++
      }
    }
    const warn = watchWarnings()
    createStore({ counter: new Counter() }).update((d) => d.counter.bump())
    expect(warn).toHaveBeenCalledWith(expect.stringMatching(/"count" of a Counter/))
  })
})
