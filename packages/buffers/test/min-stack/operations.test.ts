import fc from 'fast-check'
import { expect, it } from 'vitest'
import { MinStack } from 'varve/buffers'
import { expectCode, upTo } from '../kinds'

it('knows the least item as items come and go', () => {
  const stack = MinStack.withCapacity(2)
  expect([stack.peek(), stack.pop(), stack.getMin()]).toEqual([undefined, undefined, undefined])
  stack.push(2, 3, 6)
  stack.push(1)
  expect([stack.getMin(), stack.peek(), stack.pop(), stack.getMin()]).toEqual([1, 1, 1, 2])
  expect([stack.size, stack.isEmpty()]).toEqual([3, false])
  stack.clear()
  expect([stack.size, stack.isEmpty(), stack.getMin()]).toEqual([0, true, undefined])
})

it('takes items from the bottom up and gives them from the top down', () => {
  expect([...MinStack.of(2, 3, 6)]).toEqual([6, 3, 2])
  expect(MinStack.from('stack').equals(MinStack.of('s', 't', 'a', 'c', 'k'))).toBe(true)
})

it('uses a comparator, and gives the earliest of equal items', () => {
  expect(MinStack.from(['ccc', 'b', 'a', 'dd'], (a, b) => a.length - b.length).getMin()).toBe('b')
})

it('pushes nothing if the order cannot place one of the items', () => {
  const stack = MinStack.of(5)
  expectCode(() => stack.push(1, 'x'), 'unorderable')
  expectCode(() => MinStack.of(NaN), 'unorderable')
  expect([[...stack], stack.getMin()]).toEqual([[5], 5])
})

it('takes over the items and the order of another stack', () => {
  const [stack, source] = [MinStack.of(0), MinStack.from([1, 2], (a, b) => b - a)]
  stack.cloneFrom(source)
  stack.push(3)
  expect([[...stack], stack.getMin(), [...source]]).toEqual([[3, 2, 1], 3, [2, 1]])
  expectCode(() => stack.cloneFrom([1]), 'invalid-argument')
})

it('compares once for a push, and never for pop, peek or getMin', () => {
  let calls = 0
  const stack = MinStack.from(upTo(1000), (a, b) => (calls++, a - b))
  calls = 0
  stack.clone().push(5)
  expect([stack.pop(), stack.peek(), stack.getMin(), calls]).toEqual([999, 998, 0, 1])
})

it('behaves, with its clones, as an array does', () => {
  const step = fc.oneof(fc.nat(50), fc.constantFrom('pop', 'pop', 'clone'))
  const property = fc.property(fc.array(step, { size: 'medium' }), (steps) => {
    const [stack, array] = [MinStack.empty(), []]
    const versions = [[stack, array]]
    for (const step of steps) {
      if (step === 'clone') versions.push([stack.clone(), [...array]])
      else if (step === 'pop') expect(stack.pop()).toBe(array.shift())
      else {
        stack.push(step)
        array.unshift(step)
      }
      expect(stack.getMin() ?? Infinity).toBe(Math.min(...array))
    }
    for (const [version, items] of versions) {
      expect([[...version], version.getMin() ?? Infinity]).toEqual([items, Math.min(...items)])
    }
  })
  fc.assert(property, { seed: 6 })
})
