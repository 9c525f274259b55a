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

/** Runs a task. The result is a promise only if the task had to wait. */
export function run<T>(task: Task<T>, step = task.next()): T | Promise<T> {
  if (step.done) return step.value
  return Promise.resolve(step.value).then(
    (value) => run(task, task.next(value)),
    (error) => run(task, task.throw(error)),
  )
}
