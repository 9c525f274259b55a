import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { createStore, current, ImmutableVector, isDraft, produce } from 'varve'
import { MinStack, RotatedArraySet, TinyVec } from 'varve/buffers'
import { expectCode, upTo, vectors } from '../kinds'

const rows = (...numbers) => numbers.map((n) => ({ n }))
const byN = (a, b) => a.n - b.n

// Nothing is frozen here, so a write to an item that is no draft would show in the old state.
const stateOf = (value) => createStore(value, { freeze: false }).get()
const edit = (state, recipe) => produce(state, (d) => void recipe(d), { freeze: false })

describe.each(vectors)('a draft of $name', ({ from }) => {
  const ways = {
    get: (vec) => vec.get(2),
    getMut: (vec) => vec.getMut(2).value,
    iterMut: (vec) => [...vec.iterMut()][2].value,
    iter: (vec) => [...vec.iter()][2],
    spread: (vec) => [...vec][2],
    toArray: (vec) => vec.toArray()[2],
    toJSON: (vec) => vec.toJSON()[2],
    pop: (vec) => vec.pop(),
    remove: (vec) => vec.remove(2),
    drain: (vec) => vec.drain(1)[1],
    ...(from([]).extractIf && { extractIf: (vec) => vec.extractIf(({ n }) => n > 1)[1] }),
  }

  it.each(Object.keys(ways))('hands out a draft from %s', (way) => {
    const before = stateOf({ vec: from(rows(1, 2, 3)), out: null })
    const after = edit(before, (d) => {
      d.out = ways[way](d.vec)
      d.out.n = 30
    })
    expect([...before.vec]).toEqual(rows(1, 2, 3))
    expect([after.out, isDraft(after.out)]).toEqual([{ n: 30 }, false])
    expect([...after.vec].some(isDraft)).toBe(false)
  })

  it('keeps an item with its draft as it moves, and shows comparators its present value', () => {
    const before = stateOf(from(rows(1, 2, 3)))
    const after = edit(before, (d) => {
      const item = d.get(0)
      item.n = 9
      d.sort(byN)
      d.insert(0, { n: 0 })
      d.swap(0, 1)
      item.n++
      expect([d.contains(item), d.contains(before.get(0))]).toEqual([true, true])
    })
    expect([...after]).toEqual(rows(2, 0, 3, 10))
    expect(after.get(0)).toBe(before.get(1))
  })

  it("never changes the caller's objects", () => {
    const [pushed, extended, own] = [{ n: 1 }, { n: 2 }, from(rows(3))]
    const after = edit(stateOf({ vec: from([]), own: null }), (d) => {
      d.vec.push(pushed)
      d.vec.extend([extended])
      d.own = own
      for (const item of [...d.vec, ...d.own]) item.n *= 10
    })
    expect([pushed, extended, ...own]).toEqual(rows(1, 2, 3))
    expect([...after.vec, ...after.own]).toEqual(rows(10, 20, 30))
  })

  it('edits a buffer inside a buffer', () => {
    const before = stateOf(from([from(rows(1)), from(rows(2))]))
    const after = edit(before, (d) => (d.get(0).get(0).n = 5))
    expect([before.get(0).get(0), after.get(0).get(0)]).toEqual(rows(1, 5))
    expect(after.get(1)).toBe(before.get(1))
    expectCode(() => after.get(0).pop(), 'frozen')
  })

  it('moves items from one draft to another with append', () => {
    const before = stateOf({ a: from(rows(1)), b: from(rows(2, 3)) })
    const after = edit(before, (d) => {
      const held = d.b.get(0)
      d.a.append(d.b)
      held.n = 20
      d.a.get(2).n = 30
      expectCode(() => d.a.append(d.a), 'invalid-argument')
      expectCode(() => d.a.append(before.b), 'frozen')
    })
    expect([[...after.a], [...after.b], [...before.b]]).toEqual([rows(1, 20, 30), [], rows(2, 3)])
  })

  it('gives back the same object after edits that cancel out or fail', () => {
    const before = stateOf(from(rows(1, 2)))
    const after = edit(before, (d) => {
      d.push(d.pop())
      d.reverse()
      d.reverse()
      expect(() => d.remove(2)).toThrow(RangeError)
      expect(() => d.drain(1, 2 ** 40)).toThrow(RangeError)
    })
    expect(after).toBe(before)
  })

  it('keeps later edits out of current and clone, and ends with its transaction', () => {
    let draft, seen, clone
    edit(stateOf(from(rows(1))), (d) => {
      d.get(0).n = 2
      ;[draft, seen, clone] = [d, current(d), d.clone()]
      d.get(0).n = 3
      d.push({ n: 4 })
    })
    clone.push({ n: 5 })
    expect([[...seen], [...clone]]).toEqual([rows(2), rows(2, 5)])
    expectCode(() => draft.size, 'draft-ended')
    expectCode(() => draft.push(1), 'draft-ended')
  })

  it('ends as the draft of an array does, commit after commit', () => {
    const actions = [
      (vec, array, at) => [vec.get(at), array[at]].forEach((item) => (item.n += 100)),
      (vec, array, at) => [vec.insert(at, { n: -at }), array.splice(at, 0, { n: -at })],
      (vec, array, at) => [vec.push(vec.remove(at)), array.push(...array.splice(at, 1))],
      (vec, array, at) => [vec.replace(at, { n: 7 }), (array[at] = { n: 7 })],
      (vec, array) => [vec.extend(rows(1, 2)), array.push(...rows(1, 2))],
      (vec, array) => [vec.pop(), array.pop()],
      (vec, array) => [vec.sort(byN), array.sort(byN)],
    ]
    const recipes = fc.array(fc.array(fc.tuple(fc.constantFrom(...actions), fc.nat())))
    const property = fc.property(fc.nat(30), recipes, (size, recipes) => {
      const states = [
        produce({ vec: from(rows(...upTo(size))), array: rows(...upTo(size)) }, () => {}),
      ]
      for (const steps of recipes) {
        const recipe = ({ vec, array }) => {
          for (const [act, n] of steps) if (array.length) act(vec, array, n % array.length)
        }
        states.push(produce(states.at(-1), recipe))
      }
      for (const { vec, array } of states) {
        expect(JSON.stringify(vec)).toBe(JSON.stringify(array))
        expect([...vec].every((item) => !isDraft(item) && Object.isFrozen(item))).toBe(true)
      }
    })
    fc.assert(property, { seed: 6, numRuns: 40 })
  })
})

it('spills a TinyVec in a draft and keeps its inline capacity', () => {
  const before = stateOf(TinyVec.from([1, 2], 2))
  const after = edit(before, (d) => d.push(3))
  expect([before.isInline(), after.isInline(), after.inlineCapacity()]).toEqual([true, false, 2])
})

describe('a draft of MinStack', () => {
  const before = stateOf({ stack: MinStack.from(rows(3, 1, 2), byN), task: { n: 5 } })

  it('follows an item that is edited again and again', () => {
    const after = edit(before, ({ stack }) => {
      const [top, least] = [stack.peek(), stack.getMin()]
      top.n = 0
      expect(stack.getMin()).toBe(top)
      top.n = 8
      expect(stack.getMin()).toBe(least)
      least.n = 9
      expect(stack.getMin().n).toBe(3)
    })
    expect([after.stack.getMin(), ...after.stack]).toEqual(rows(3, 8, 9, 3))
    expect([before.stack.getMin(), ...before.stack]).toEqual(rows(1, 2, 1, 3))
  })

  it('keeps an edit with its item across a push, and drafts what it pops', () => {
    const after = edit(before, ({ stack }) => {
      stack.pop().n = -5
      stack.peek().n = 7
      stack.push({ n: 6 })
    })
    expect([after.stack.getMin(), ...after.stack]).toEqual(rows(3, 6, 7, 3))
    expect(before.stack.peek()).toEqual({ n: 2 })
  })

  it('follows a draft that was pushed inside a new object', () => {
    const stack = MinStack.from([{ task: { n: 4 } }], (a, b) => byN(a.task, b.task))
    const after = edit(stateOf({ stack, task: { n: 5 } }), (d) => {
      d.stack.push({ task: d.task })
      expect(d.stack.getMin().task.n).toBe(4)
      d.task.n = 0
      expect(d.stack.getMin().task.n).toBe(0)
    })
    expect(after.stack.getMin().task).toBe(after.task)
  })

  it.each([
    ['an array', (task) => [[task]], (box) => box[0][0]],
    ['a Map', (task) => new Map([['task', task]]), (box) => box.get('task')],
    ['a Set', (task) => new Set([task]), (box) => [...box][0]],
    ['a vector', (task) => ImmutableVector.of(task), (box) => box.get(0)],
    ['a buffer', (task) => TinyVec.of(task), (box) => box.get(0)],
  ])('follows a draft that was pushed deep inside %s', (_, wrap, unwrap) => {
    const taskOf = (item) => unwrap(item.box)
    const stack = MinStack.from([{ box: wrap({ n: 4 }) }], (a, b) => byN(taskOf(a), taskOf(b)))
    const after = edit(stateOf({ stack, task: { n: 5 } }), (d) => {
      d.stack.push({ box: wrap(d.task) })
      expect(taskOf(d.stack.getMin()).n).toBe(4)
      d.task.n = 0
      expect(taskOf(d.stack.getMin()).n).toBe(0)
    })
    expect(taskOf(after.stack.getMin())).toEqual({ n: 0 })
  })

  it('drafts the items that cloneFrom brings in', () => {
    const source = MinStack.from(rows(1, 2), (a, b) => byN(b, a))
    const after = edit(before, (d) => {
      d.stack.cloneFrom(source)
      d.stack.getMin().n = 0
    })
    expect([after.stack.getMin(), ...after.stack, ...source]).toEqual(rows(1, 0, 1, 2, 1))
  })

  it('fails the commit if an edit leaves an item with no place in the order', () => {
    expectCode(() => edit(before, (d) => (d.stack.peek().n = NaN)), 'unorderable')
  })
})

describe('a draft of RotatedArraySet', () => {
  it('edits, splits, appends and does algebra with other drafts', () => {
    const before = stateOf({ a: RotatedArraySet.of(1, 2, 3), b: RotatedArraySet.of(3, 9) })
    const after = edit(before, (d) => {
      expect([d.a.add(4), d.a.add(4), d.a.take(1), d.a.has(1)]).toEqual([true, false, 1, false])
      expect([...d.a.intersection(d.b), ...d.a.range({ gt: 3 })]).toEqual([3, 4])
      expectCode(() => d.a.append(before.b), 'frozen')
      d.a.append(d.b)
      d.b.extend([0])
      d.c = d.a.splitOff(4)
    })
    expect(JSON.stringify(after)).toBe('{"a":[2,3],"b":[0],"c":[4,9]}')
    expect(JSON.stringify(before)).toBe('{"a":[1,2,3],"b":[3,9]}')
    expectCode(() => after.c.add(1), 'frozen')
  })

  it('stores the present value of a draft that is added', () => {
    const after = edit(stateOf({ set: RotatedArraySet.from(rows(2), byN), row: { n: 0 } }), (d) => {
      d.row.n = 1
      d.set.add(d.row)
      d.row.n = 3
    })
    expect([...after.set]).toEqual(rows(1, 2))
  })

  it('puts a new set in order again if its members were drafts that changed', () => {
    const after = edit(stateOf({ rows: rows(1, 2, 3) }), (d) => {
      d.set = RotatedArraySet.from(d.rows, byN)
      d.rows[0].n = 9
      d.rows[1].n = 3
    })
    expect([...after.set]).toEqual(rows(3, 9))
  })
})
