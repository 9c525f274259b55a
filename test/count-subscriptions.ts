import { vi } from 'vitest'
import { Notifier } from '../packages/core/src/store/notifier'

/** Counts the subscriptions that are made to any store, and those that are still there. */
export function countSubscriptions() {
  const counts = { made: 0, live: 0 }
  const { subscribe } = Notifier.prototype
  vi.spyOn(Notifier.prototype, 'subscribe').mockImplementation(function (...args) {
    const stop = subscribe.apply(this, args)
    counts.made++
    counts.live++
    return () => (counts.live--, stop())
  })
  return counts
}
