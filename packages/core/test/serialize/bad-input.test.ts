import fc from 'fast-check'
import {
  deserialize,
  ImmutableMap,
  ImmutableVector,
  opaque,
  serialize,
  SortedSet,
  VarveError,
} from 'varve'
import { MinStack, RotatedVec, SegVec, TinyVec } from 'varve/buffers'
import { describe, expect, it } from 'vitest'

const fault = (code, words) =>
  expect.objectContaining({ code, message: expect.stringContaining(words) })
const documentOf = (value) => `{"varve":1,"shapes":[["a","b"]],"value":${value}}`

function nest(depth, wrap) {
  let value = 0
  while (depth--) value = wrap(value)
  return value
}

describe('serialize', () => {
  class Plain {}
  class Stack extends Array {}

  it.each(
    [
      [() => {}, 'unserializable', ': a function'],
      [Symbol(), 'unserializable', ': a symbol'],
      [{ [Symbol('s')]: 1 }, 'unserializable', ': its key Symbol(s)'],
      [Object.assign([1], { extra: 1 }), 'unserializable', '.extra: an array'],
      [new Plain(), 'unregistered', ': Plain has no codec'],
      [new Stack(), 'unregistered', ': Stack has no codec'],
      [new WeakMap(), 'unregistered', ': WeakMap has no codec'],
      [opaque({}), 'unregistered', ': it is opaque'],
      [RotatedVec.of(1), 'unregistered', ': RotatedVec is not registered'],
      [SortedSet.from([1], (a, b) => b - a), 'unregistered', ': the comparator'],
    ].map(([value, code, words]) => ({ value, code, words })),
  )('gives the path and says$words', ({ value, code, words }) => {
    const state = { rows: ImmutableVector.of(0, ImmutableMap.from([['a b', value]])) }
    expect(() => serialize(state)).toThrow(fault(code, `value.rows[1]["a b"]${words}`))
  })

  it('refuses an unmarked class that is registered without a codec', () => {
    expect(() => serialize(new Plain(), { types: { Plain } })).toThrow(
      fault('unregistered', 'codec'),
    )
  })

  it('stops at a cycle, also one through a codec', () => {
    const cycle = { list: [] }
    cycle.list.push(cycle)
    expect(() => serialize(cycle)).toThrow(fault('too-deep', 'opaque'))
    const types = { Plain: { type: Plain, encode: (same) => same, decode: (same) => same } }
    expect(() => serialize(new Plain(), { types })).toThrow(fault('too-deep', 'cycle'))
  })

  it('names both ends of a cycle, and writes nothing twice on the way', () => {
    let visits = 0
    const board = {
      row: {
        get id() {
          return ++visits
        },
      },
      cards: [],
    }
    board.cards.push({ board })
    expect(() => serialize({ board })).toThrow(
      fault('too-deep', 'value.board.cards[0].board: it is value.board again'),
    )
    expect(visits).toBe(1)
  })

  it.each([
    ['arrays', (inner) => [inner]],
    ['objects', (inner) => ({ __proto__: null, inner })],
    ['maps', (inner) => ImmutableMap.from([[0, inner]])],
  ])('takes 1,000 levels of %s both ways, and no more', (_, wrap) => {
    const text = serialize(nest(1000, wrap))
    expect(serialize(deserialize(text))).toBe(text)
    expect(() => serialize(nest(1002, wrap))).toThrow(fault('too-deep', '1,000'))
  })

  it('stops at the size limit, also where shared parts multiply', () => {
    expect(() => serialize('<'.repeat(30), { maxLength: 100 })).toThrow(fault('too-large', '100'))
    const doubled = nest(100, (inner) => [inner, inner])
    expect(() => serialize(doubled, { maxLength: 1000 })).toThrow(fault('too-large', '1000'))
    expect(() => serialize(new Array(2 ** 31))).toThrow(fault('too-large', 'maxLength'))
  })
})

describe('deserialize', () => {
  it.each([
    ['', 'invalid-data', 'not JSON'],
    ['{"varve":1,"value":[1', 'invalid-data', 'cut short'],
    ['{"a":1}', 'invalid-data', 'did not write'],
    ['null', 'invalid-data', 'did not write'],
    ['{"varve":1}', 'invalid-data', 'did not write'],
    ['{"varve":3,"value":1}', 'newer-version', 'format 3'],
    ['{"varve":1,"shapes":[["a","a"]],"value":1}', 'invalid-data', 'distinct'],
    [null, 'invalid-argument', 'null'],
    [documentOf('{"a":[0,["$what"]]}'), 'invalid-data', 'value.a[1]: the tag "$what"'],
    [documentOf('["$0",1]'), 'invalid-data', 'malformed'],
    [documentOf('{"a":["$hole"]}'), 'invalid-data', '$hole'],
    [documentOf('["$Date","soon"]'), 'invalid-data', 'malformed'],
    [documentOf('["$bigint","0x1"]'), 'invalid-data', 'malformed'],
    [documentOf('["$Uint8Array","A*=="]'), 'invalid-data', 'base64'],
    [documentOf('["$Uint8Array","AAA"]'), 'invalid-data', 'base64'],
    [documentOf('["$Uint16Array","AA=="]'), 'invalid-data', 'building the Uint16Array'],
    [documentOf('["$RegExp","/(/"]'), 'invalid-data', 'building the RegExp'],
    [documentOf('["$URL","?"]'), 'invalid-data', 'building the URL'],
    [documentOf('["$Function","return 1"]'), 'invalid-data', 'means nothing'],
    [documentOf('["$Error","Function",{},{}]'), 'invalid-data', 'malformed'],
    [documentOf('["$Error","Error",{},{},"Gone"]'), 'unregistered', '"Gone"'],
    [documentOf('["$standIn",1]'), 'invalid-data', 'means nothing'],
    [documentOf('["$Map",1]'), 'invalid-data', 'malformed'],
    [documentOf('["$Set",1,1]'), 'invalid-data', 'twice'],
    [documentOf('["$collection","SortedSet",1,"a"]'), 'invalid-data', 'cannot compare'],
    [documentOf('["$collection","constructor"]'), 'unregistered', '"constructor"'],
    [
      documentOf('["$collection",{"name":"SortedSet","order":"toString"}]'),
      'unregistered',
      'orders',
    ],
    [documentOf('["$class","__proto__",{}]'), 'unregistered', 'types'],
    [documentOf('["$codec","valueOf",1]'), 'unregistered', 'types'],
  ])('refuses %s', (text, code, words) => {
    expect(() => deserialize(text)).toThrow(fault(code, words))
  })

  it('refuses text that is too deep or too long', () => {
    const deep = documentOf('['.repeat(100_000) + ']'.repeat(100_000))
    expect(() => deserialize(deep)).toThrow(fault('too-deep', '1,000'))
    expect(() => deserialize(deep, { maxLength: 1000 })).toThrow(fault('too-large', '1000'))
  })

  it("gives a codec's error with its path", () => {
    const types = { URL: { type: URL, encode: String, decode: (text) => new URL(text) } }
    expect(() => deserialize(documentOf('{"link":["$codec","URL","?"]}'), { types })).toThrow(
      fault('invalid-data', 'value.link: the codec of URL failed'),
    )
  })

  it('gives a value that can be stored again, or a VarveError, for any JSON', () => {
    const options = { types: { MinStack, SegVec, TinyVec }, orders: { up: (a, b) => a - b } }
    const names = fc.constantFrom(
      'ImmutableMap',
      'SortedSet',
      'SortedMap',
      'List',
      ...Object.keys(options.types),
    )
    const tags = fc.constantFrom(
      ...'0 1 Array Date Error RegExp Uint8Array Map Set bigint class codec hole nullPrototype number undefined'
        .split(' ')
        .map((tag) => `$${tag}`),
    )
    const atom = fc.constantFrom(
      null,
      true,
      0,
      1,
      -1,
      0.5,
      2 ** 31,
      1e300,
      '1',
      'NaN',
      'up',
      '__proto__',
    )
    const head = fc.oneof(
      names,
      fc.record({ name: names, order: atom, setting: atom }, { requiredKeys: ['name'] }),
    )
    const { data } = fc.letrec((tie) => {
      const items = fc.array(tie('data'), { maxLength: 3 })
      return {
        data: fc.oneof(
          { maxDepth: 3 },
          atom,
          items,
          fc.dictionary(fc.constantFrom('a', '__proto__', 'constructor'), tie('data')),
          fc.tuple(tags, items).map(([tag, rest]) => [tag, ...rest]),
          fc.tuple(head, items).map(([first, rest]) => ['$collection', first, ...rest]),
        ),
      }
    })
    const outcomes = new Set()
    const property = fc.property(data, (value) => {
      let result
      try {
        result = deserialize(documentOf(JSON.stringify(value)), options)
      } catch (error) {
        outcomes.add(error.code)
        return void expect(error).toBeInstanceOf(VarveError)
      }
      outcomes.add('read')
      const text = serialize(result, options)
      expect(serialize(deserialize(text, options), options)).toBe(text)
    })
    fc.assert(property, { seed: 9, numRuns: 5000 })
    expect([...outcomes].sort()).toEqual(['invalid-data', 'read', 'unregistered'])
    expect(Object.keys(Object.prototype)).toEqual([])
  })
})
