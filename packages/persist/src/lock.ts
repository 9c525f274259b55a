import type { PersistStorage } from './storage/types'
import type { Eventual } from './task'

/** How long to wait for a tab that has the lock. It may be frozen, or showing a dialog. */
const PATIENCE = 3000

/** For each storage, the end of the work that waits under each name in this process. */
const turns = /* @__PURE__ */ new WeakMap<PersistStorage, Map<string, Promise<void>>>()

async function inTurn(storage: PersistStorage, name: string, work: () => Eventual<void>) {
  const ends = turns.get(storage) ?? turns.set(storage, new Map()).get(storage)!
  const end = (ends.get(name) ?? Promise.resolve()).then(work, work)
  ends.set(name, end)
  try {
    await end
  } finally {
    if (ends.get(name) === end) ends.delete(name)
  }
}

/**
 * Gives a function that runs `work` while no other tab runs work under the same name. If the lock
 * does not come in time, `work` runs without it and is told so.
 */
export function createLock(storage: PersistStorage, name: string) {
  /** Whether the last wait was in vain. There is no other until the lock has been free. */
  let isStuck = false
  return async (work: (isAlone: boolean) => Eventual<void>) => {
    const locks = globalThis.navigator?.locks as LockManager | undefined
    let started = false
    if (locks) {
      const waiting = new AbortController()
      const timer = setTimeout(() => waiting.abort(), PATIENCE)
      try {
        const options = isStuck ? { ifAvailable: true } : { signal: waiting.signal }
        await locks.request(name, options, (lock) => {
          clearTimeout(timer)
          started = true
          isStuck = lock === null
          return work(!isStuck)
        })
      } catch (error) {
        if (started) throw error
        clearTimeout(timer)
        if ((isStuck = waiting.signal.aborted)) return work(false)
      }
    }
    // With no lock, a log notices a lost race by itself. Other storages take turns within the process.
    if (!started) await (storage.append ? work(false) : inTurn(storage, name, () => work(true)))
  }
}
