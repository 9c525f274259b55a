import { isPromise, type Eventual } from './task'

/** Runs jobs one after another. Each must deal with its own errors. */
export class Queue {
  private readonly waiting: (() => Eventual<void>)[] = []
  busy = false

  constructor(private readonly onIdle: () => void) {}

  /** Starts the job before returning if no other is under way. */
  add(job: () => Eventual<void>) {
    this.waiting.push(job)
    if (!this.busy) this.work()
  }

  private work() {
    this.busy = true
    for (let job; (job = this.waiting.shift());) {
      const result = job()
      if (isPromise(result)) return void result.then(() => this.work())
    }
    this.busy = false
    this.onIdle()
  }
}
