import { writable } from '../buffer/buffer-base'
import type { MinStack } from './min-stack'
import type { Minima } from './minima'

/** Pushes all of the items or, if the order cannot place one, none. */
export function pushAll<T>(stack: MinStack<T>, items: readonly T[]) {
  const minima = writable(stack, 0, 0) as Minima<T>
  const { size } = minima
  for (let index = 0; index < items.length; index++) minima.insert(0, items[index] as T)
  try {
    minima.catchUp()
  } catch (error) {
    while (minima.size > size) minima.remove(0)
    throw error
  }
}
