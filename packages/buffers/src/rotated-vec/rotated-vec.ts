import {
  nameClass,
  PROTOCOL,
  readItems,
  type NewValue,
  type Protocol,
  type Shape,
} from '@varve/collections/protocol'
import type { Backing } from '../backing/backing'
import { RotatedBacking } from '../backing/rotated-backing'
import { backingOf, checkEditable, writable } from '../buffer/buffer-base'
import { makeRoom, rewrite, VecBase } from '../vec/vec-base'
import { vecProtocol } from '../vec/vec-protocol'

interface RotatedVecShape<T> extends Shape {
  readonly kind: 'sequence'
  readonly key: number
  readonly value: T
  readonly rebuilt: Rebuilt<this>
}

type Rebuilt<S extends Shape> = S extends unknown ? RotatedVec<NewValue<S>> : never

/**
 * A vector on a two-level rotated array: O(1) reads, and O(√n) `insert` and `remove` anywhere.
 *
 * @example
 * const queue = RotatedVec.of('a', 'c')
 * queue.insert(1, 'b')
 * queue.toArray() // ['a', 'b', 'c']
 */
export class RotatedVec<out T> extends VecBase<T> {
  declare readonly '~shape': RotatedVecShape<T>

  static {
    nameClass(this, 'RotatedVec')
  }

  private constructor(backing: Backing<T> = new RotatedBacking()) {
    super(backing)
  }

  /** A vector with no items and no capacity. O(1). */
  static empty<T = never>(): RotatedVec<T> {
    return new RotatedVec()
  }

  /** An empty vector with room for exactly `capacity` items. */
  static withCapacity<T = never>(capacity: number): RotatedVec<T> {
    const vec = new RotatedVec<T>()
    makeRoom(vec, 'withCapacity', capacity)
    return vec
  }

  /** A vector of the arguments. O(n). */
  static of<T>(...items: T[]): RotatedVec<T> {
    return RotatedVec.from(items)
  }

  /** A vector of the items of an iterable, with no spare capacity. O(n). */
  static from<T>(items: Iterable<T>): RotatedVec<T> {
    const all = readItems('RotatedVec.from', items)
    const vec = RotatedVec.withCapacity<T>(all.length)
    rewrite(vec, 0, all)
    return vec
  }

  /** An editable copy, also of a sealed vector. O(1): the first write to shared items copies them. */
  clone(): RotatedVec<T> {
    return new RotatedVec(backingOf(this).share())
  }

  /** Makes room for `additional` more items and, if it has to grow, for no more than that. O(n). */
  reserveExact(additional: number): void {
    makeRoom(this, 'reserveExact', additional)
  }

  /** Gives back the spare capacity. O(n). */
  shrinkToFit(): void {
    checkEditable(this)
    const { size } = this
    if (size < this.capacity()) (writable(this, size, size) as RotatedBacking<T>).shrinkToFit()
  }

  /** @internal */
  get [PROTOCOL]() {
    return protocol
  }
}

const protocol: Protocol<VecBase<unknown>> = {
  ...vecProtocol,
  name: 'RotatedVec',
  create: RotatedVec.from,
}
