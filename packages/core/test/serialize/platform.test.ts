import fc from 'fast-check'
import { runInNewContext } from 'node:vm'
import { deserialize, diff, ImmutableVector, merge, reconcile, serialize } from 'varve'
import { afterEach, describe, expect, it, vi } from 'vitest'

const copyOf = (value, options?) => deserialize(serialize(value, options), options)

class ApiError extends TypeError {
  name = 'ApiError'
  status = 404
}

const numbers = [
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
]
/** Each gives a different value for a different number. */
const makers = [
  ...numbers.map((Type) => [Type.name, (n) => Type.of(n, -1, 300.5, NaN)]),
  ...[BigInt64Array, BigUint64Array].map((Type) => [Type.name, (n) => Type.of(BigInt(n), -1n)]),
  ['ArrayBuffer', (n) => Uint8Array.of(n, 2).buffer],
  ['DataView', (n) => new DataView(Uint8Array.of(n, 2).buffer)],
  ['RegExp', (n) => new RegExp(`</[/]\n${n}`, 'giu')],
  ['URL', (n) => new URL(`https://example.com/é?n=${n}#top`)],
  [
    'URLSearchParams',
    (n) =>
      new URLSearchParams([
        ['?a', `${n} &`],
        ['?a', ''],
      ]),
  ],
  ...[Error, EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError].map(
    (Type) => [Type.name, (n) => new Type(`no ${n}`)],
  ),
  ['a cause', (n) => new Error('outer', { cause: new RangeError('inner', { cause: n }) })],
  ['own fields', (n) => Object.assign(new Error(), { at: new Date(n), message: 'late' })],
  ['AggregateError', (n) => new AggregateError([new TypeError('one'), n], 'all')],
  ['DOMException', (n) => new DOMException(`stop ${n}`, 'AbortError')],
]

afterEach(() => vi.unstubAllGlobals())

describe.each(makers)('%s', (_, make) => {
  it('comes back, from a text that says version 2', () => {
    const text = serialize(make(1))
    expect(text).toMatch(/^{"varve":2,[^<]*$/)
    expect(deserialize(text)).toStrictEqual(make(1))
    expect(serialize(deserialize(text))).toBe(text)
  })

  it('is equal to its copy, and to no other', () => {
    const vector = ImmutableVector.of(make(1))
    expect(vector.equals(copyOf(vector))).toBe(true)
    expect(vector.equals(ImmutableVector.of(make(2)))).toBe(false)
    expect(reconcile(vector, copyOf(vector))).toBe(vector)
    expect(diff({ one: make(1), vector }, copyOf({ one: make(1), vector }))).toEqual([])
    expect(diff({ one: make(1) }, { one: make(2) })).toHaveLength(1)
  })

  it('is no edit when it comes through a save', () => {
    const base = { one: make(1), list: [make(1)] }
    const mine = { one: make(2), list: [make(2)] }
    expect(merge(base, mine, copyOf(base))).toEqual({ value: mine, conflicts: [] })
    expect(merge(base, mine, copyOf(mine))).toEqual({ value: mine, conflicts: [] })
    expect(merge(base, mine, { ...base, one: make(3) }).conflicts).toHaveLength(1)
  })
})

describe('bytes', () => {
  it('are written in base64, with no help from the platform', () => {
    const property = fc.property(fc.uint8Array({ maxLength: 4000, size: 'max' }), (bytes) => {
      const expected = Buffer.from(bytes).toString('base64')
      for (const name of ['Buffer', 'btoa', 'atob', 'TextDecoder']) vi.stubGlobal(name, undefined)
      const text = serialize(bytes)
      const read = deserialize(text)
      vi.unstubAllGlobals()
      expect(JSON.parse(text).value).toEqual(['$Uint8Array', expected])
      expect(read.join()).toBe(bytes.join())
    })
    fc.assert(property, { seed: 1, examples: [[new Uint8Array(0)], [new Uint8Array(1536)]] })
  })

  it('outside a view are not written', () => {
    expect(copyOf(Uint16Array.of(1, 2, 3).subarray(1, 2)).buffer.byteLength).toBe(2)
    expect(copyOf(Buffer.from('hi'))).toStrictEqual(Uint8Array.of(104, 105))
  })

  it('that were transferred away, or are too many, give a clear error', () => {
    const gone = new DataView(new ArrayBuffer(2))
    structuredClone(gone.buffer, { transfer: [gone.buffer] })
    expect(() => serialize({ gone })).toThrow('value.gone: reading the DataView failed')
    expect(
      ImmutableVector.of(gone).equals(ImmutableVector.of(new DataView(new ArrayBuffer(2)))),
    ).toBe(false)
    expect(() => serialize(new Uint8Array(200), { maxLength: 100 })).toThrow('maxLength')
  })
})

describe('an error', () => {
  it('of a subclass keeps its name and fields, and its class if that is registered', () => {
    const error = new ApiError('missing')
    expect(Object.getPrototypeOf(copyOf(error))).toBe(TypeError.prototype)
    expect(copyOf(error)).toMatchObject({ name: 'ApiError', message: 'missing', status: 404 })
    expect(reconcile([error], copyOf([error]))[0]).toBe(error)
    expect(copyOf(error, { types: { ApiError } })).toBeInstanceOf(ApiError)
  })

  it('of a registered class is equal to its copy', () => {
    const error = new ApiError('missing')
    expect(diff([error], copyOf([error], { types: { ApiError } }))).toEqual([])
  })

  it('of a class that may have private state is not taken for another', () => {
    let made = 0
    class Numbered extends Error {
      #number = made++
      get number() {
        return this.#number
      }
    }
    expect(reconcile([new Numbered()], [new Numbered()])[0].number).toBe(1)
  })

  it('does not carry its stack', () => {
    expect(copyOf(new Error('no')).stack).toBe('Error: no')
  })

  it('gets no prototype from its fields', () => {
    const read = deserialize(
      '{"varve":2,"value":["$Error","Error",{"__proto__":{}},{"__proto__":{}}]}',
    )
    expect(Object.getPrototypeOf(read)).toBe(Error.prototype)
  })
})

it('takes values of another realm', () => {
  const foreign = runInNewContext('[/a/g, new TypeError("no"), Int16Array.of(1)]')
  expect(copyOf(foreign)).toStrictEqual([/a/g, new TypeError('no'), Int16Array.of(1)])
})

it('reads what it can in an engine that lacks a class', () => {
  const texts = [new DOMException('stop', 'AbortError'), new URL('https://example.com')].map(
    (value) => serialize(value),
  )
  for (const name of ['DOMException', 'URL']) vi.stubGlobal(name, undefined)
  expect(deserialize(texts[0])).toMatchObject({ name: 'AbortError', message: 'stop' })
  expect(() => deserialize(texts[1])).toThrow('this engine has no URL')
})

it('prefers a codec, and then writes version 1', () => {
  const types = { link: { type: URL, encode: String, decode: (text) => new URL(text) } }
  const link = new URL('https://example.com/')
  expect(serialize(link, { types })).toBe(
    '{"varve":1,"value":["$codec","link","https://example.com/"]}',
  )
  expect(deserialize(serialize(link), { types })).toEqual(link)
})

it('asks for a codec for a subclass', () => {
  class Pixels extends Uint8Array {}
  expect(() => serialize(new Pixels(1))).toThrow('Pixels has no codec')
})
