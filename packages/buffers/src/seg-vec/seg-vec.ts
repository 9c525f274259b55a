import {
  nameClass,
  PROTOCOL,
  readItems,
  type NewValue,
  type Protocol,
  type Shape,
} from '@varve/collections/protocol'
import type { Backing } from '../backing/backing'
import { backingOf } from '../buffer/buffer-base'
import { makeRoom, rewrite, VecBase } from '../vec/vec-base'
import { vecProtocol } from '../vec/vec-protocol'
import { Segments } from './segments'

interface SegVecShape<T> extends Shape {
  readonly kind: 'sequence'
  readonly key: number
  readonly value: T
  readonly rebuilt: Rebuilt<this>
}

type Rebuilt<S extends Shape> = S extends unknown ? SegVec<NewValue<S>> : never

/**
 * A vector in doubling segments. Its capacity is 0 or a power of two, growing never copies an item,
 * and `truncate` gives memory back.
 *
 * @example
 * const log = SegVec.of('open', 'edit')
 * log.push('save')
 * log.capacity() // 4
 */
export class SegVec<out T> extends VecBase<T> {
  declare readonly '~shape': SegVecShape<T>

  static {
    nameClass(this, 'SegVec')
  }

  private constructor(backing: Backing<T> = new Segments()) {
    super(backing)
  }

  /** A vector with no items and no capacity. O(1). */
  static empty<T = never>(): SegVec<T> {
    return new SegVec()
  }

  /** An empty vector whose capacity is `capacity`, rounded up to a power of two. O(log capacity). */
  static withCapacity<T = never>(capacity: number): SegVec<T> {
    const vec = new SegVec<T>()
    makeRoom(vec, 'withCapacity', capacity)
    return vec
  }

  /** A vector of the arguments. O(n). */
  static of<T>(...items: T[]): SegVec<T> {
    return SegVec.from(items)
  }

  /** A vector of the items of an iterable. O(n). */
  static from<T>(items: Iterable<T>): SegVec<T> {
    const vec = new SegVec<T>()
    rewrite(vec, 0, readItems('SegVec.from', items))
    return vec
  }

  /** An editable copy, also of a sealed vector. O(1): a write copies only within its segment. */
  clone(): SegVec<T> {
    return new SegVec(backingOf(this).share())
  }

  /** @internal */
  get [PROTOCOL]() {
    return protocol
  }
}

const protocol: Protocol<VecBase<unknown>> = {
  ...vecProtocol,
  name: 'SegVec',
  create: SegVec.from,
  mismatches(a, b, visit) {
    const [left, right] = [backingOf(a), backingOf(b)]
    const shorter = Math.min(a.size, b.size)
    for (const [start, end] of [...left.unshared(right), [shorter, Math.max(a.size, b.size)]]) {
      for (let index = start; index < end; index++) {
        const differs = index >= shorter || !Object.is(left.at(index), right.at(index))
        if (differs && visit(index)) return true
      }
    }
    return false
  },
}
