import { nextTurn } from '@varve/core/internal'

/**
 * Work that yields wherever an async function would await. It stays synchronous for as long as
 * nothing that it yields is a promise, so one piece of code serves both kinds of storage.
 */
export type Task<T = void> = Generator<unknown, T, unknown>

export type Eventual<T> = T | PromiseLike<T>

export const isPromise = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === 'function'

/** `yield* wait(value)` is a task's `await value`. */
export function* wait<T>(value: Eventual<T>): Task<T> {
  return (isPromise(value) ? yield value : value) as T
}

/** A task yields this after a few milliseconds of work, where the page may have a turn. */
export const BREAK = Symbol()

/** Calls back soon. A promise does it, because Hermes has no `queueMicrotask` of its own. */
export const soon = (call: () => void) => void Promise.resolve().then(call)

/** Runs a task. The result is a promise only if the task had to wait, or took a break. */
export function run<T>(task: Task<T>, takesBreaks: () => boolean, step = task.next()): Eventual<T> {
  while (!step.done && step.value === BREAK && !takesBreaks()) step = task.next()
  if (step.done) return step.value
  return Promise.resolve(step.value === BREAK ? nextTurn() : step.value).then(
    (value) => run(task, takesBreaks, task.next(value)),
    (error) => run(task, takesBreaks, task.throw(error)),
  )
}

/** Runs a task with no break. If it has to wait, it is given up, and the result is `undefined`. */
export function runNow<T>(task: Task<T>): T | undefined {
  let step = task.next()
  while (!step.done && step.value === BREAK) step = task.next()
  if (step.done) return step.value
  Promise.resolve(step.value).catch(() => {})
  return undefined
}
