import { afterEach, beforeEach, vi } from 'vitest'

/**
 * Puts the turns of the event loop and the clock in a test's hands. Each look at the clock takes
 * `tick` milliseconds, so a slice is a fixed amount of work on any machine.
 */
export function useTurns() {
  const messages = []
  const turns = {
    time: 0,
    tick: 1,
    get isIdle() {
      return !messages.length
    },
    async next() {
      messages.shift()?.()
      await Promise.resolve()
    },
    async finish() {
      for (let count = 0; messages.length; count++) {
        if (count > 100_000) throw new Error('The work does not end.')
        await turns.next()
      }
    },
  }
  const { now } = Date
  beforeEach(() => {
    turns.tick = 1
    // A spy would keep a record of every call.
    Date.now = () => (turns.time += turns.tick)
    vi.stubGlobal(
      'MessageChannel',
      class {
        port1 = { close() {}, onmessage: undefined }
        port2 = { postMessage: () => messages.push(this.port1.onmessage) }
      },
    )
  })
  afterEach(async () => {
    await turns.finish()
    Date.now = now
    vi.unstubAllGlobals()
  })
  return turns
}
