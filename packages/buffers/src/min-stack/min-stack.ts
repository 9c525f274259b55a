import {
  nameClass,
  PROTOCOL,
  readItems,
  type Compare,
  type NewValue,
  type Protocol,
  type Shape,
  type Input,
} from '@varve/collections/protocol'
import type { Backing } from '../backing/backing'
import { backingOf, BufferBase, checkEditable, moveTo, writable } from '../buffer/buffer-base'
import { capacityFor, checkSameClass } from '../buffer/checks'
import { sequenceProtocol } from '../buffer/protocol'
import { minStackDrafts } from './drafts'
import { Minima } from './minima'
import { pushAll } from './push'

interface MinStackShape<T> extends Shape {
  readonly kind: 'sequence'
  readonly key: number
  readonly value: T
  readonly rebuilt: Rebuilt<this>
}

type Rebuilt<S extends Shape> = S extends unknown ? MinStack<NewValue<S>> : never

/**
 * A stack that knows its least item: O(1) `push`, `pop`, `peek` and `getMin`. It iterates from the
 * top down. The default order covers numbers, strings, bigints, dates and tuples of them.
 *
 * @example
 * const stack = MinStack.of(2, 6, 1)
 * stack.pop()
 * stack.getMin() // 2
 */
export class MinStack<out T> extends BufferBase<T> {
  declare readonly '~shape': MinStackShape<T>

  static {
    nameClass(this, 'MinStack')
  }

  private constructor(backing: Backing<T> = new Minima(undefined)) {
    super(backing)
  }

  /** A stack with no items, which finds the least by `compare` or the default order. O(1). */
  static empty<T = never>(compare?: Compare<T>): MinStack<T> {
    return new MinStack(new Minima<T>(compare as Compare | undefined))
  }

  /** An empty stack with room for `capacity` items. */
  static withCapacity<T = never>(capacity: number, compare?: Compare<T>): MinStack<T> {
    const stack = MinStack.empty(compare)
    backingOf(stack).reserve(capacityFor(stack, 'withCapacity', capacity))
    return stack
  }

  /** A stack with the arguments pushed in turn, so that the last is on top. O(n). */
  static of<T>(...items: T[]): MinStack<T> {
    return MinStack.from(items)
  }

  /** A stack with the items of an iterable pushed in turn, so that the last is on top. O(n). */
  static from<T>(items: Iterable<T>, compare?: Compare<T>): MinStack<T> {
    const stack = MinStack.empty(compare)
    pushAll(stack, readItems('MinStack.from', items))
    return stack
  }

  /** An editable copy, also of a sealed stack. O(1): the first write to shared items copies them. */
  clone(): MinStack<T> {
    return new MinStack(backingOf(this).share())
  }

  /** Makes this stack a clone of another, with its items and its order. O(1). */
  cloneFrom(source: MinStack<T>): void {
    checkEditable(this)
    checkSameClass(this, 'cloneFrom', source)
    // The clone is dropped, and this stack takes its place among the holders.
    moveTo(this, backingOf(source.clone()))
  }

  /** Puts items on top, in turn. If the order cannot place one, nothing changes. O(1) each. */
  push(...items: Input<T>[]): void {
    pushAll(this, items)
  }

  /** Removes the top item and returns it, or `undefined` if there is none. O(1). */
  pop(): T | undefined {
    checkEditable(this)
    return this.size ? writable(this, 0, 1).remove(0) : undefined
  }

  /** The top item, or `undefined` if there is none. O(1). */
  peek(): T | undefined {
    return this.size ? backingOf(this).at(0) : undefined
  }

  /** The least item, or `undefined` if there is none. Of equals, the one pushed first. O(1). */
  getMin(): T | undefined {
    const minima = backingOf(this) as Minima<T>
    return minima.size ? minima.at(minima.indexOfMin()) : undefined
  }

  /** @internal */
  get [PROTOCOL]() {
    return protocol
  }
}

const protocol: Protocol<MinStack<unknown>> = {
  ...sequenceProtocol,
  name: 'MinStack',
  orderOf: (stack) => backingOf(stack).order,
  create: (topFirst, order) => MinStack.from([...topFirst].reverse(), order),
  drafts: minStackDrafts,
}
