// Each of these may be missing: on a server, in a worker, or on a page that is not secure.
import type { PersistStorage } from './storage/types'
import type { Eventual } from './task'

/** In Node, stops a timer or a channel from keeping the process alive. */
export function unref<T>(handle: T): T {
  ;(handle as { unref?(): void } | undefined)?.unref?.()
  return handle
}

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

/** Runs `work` while no other tab runs work under the same name. */
export async function withLock(storage: PersistStorage, name: string, work: () => Eventual<void>) {
  let started = false
  const locks = globalThis.navigator?.locks as LockManager | undefined
  try {
    await locks?.request(name, () => ((started = true), work()))
  } catch (error) {
    if (started) throw error
  }
  // With no lock, a log notices a lost race by itself. Other storages take turns within the process.
  if (!started) await (storage.append ? work() : inTurn(storage, name, work))
}

/** A line to the other tabs that carries no data, only word that the storage has changed. */
export function openChannel(name: string, onMessage: () => void) {
  let channel: BroadcastChannel | undefined
  try {
    channel = unref(new BroadcastChannel(name))
    channel.onmessage = onMessage
    // Node takes a listener as a new reason to stay alive.
    unref(channel)
  } catch {
    // Tabs then catch up when they save or are shown.
  }
  return {
    post: () => channel?.postMessage(null),
    close() {
      channel?.close()
      channel = undefined
    },
  }
}

/** Reports when the page is hidden, which may be its last turn, and when it is shown again. */
export function watchPage(onHide: () => void, onShow: () => void): () => void {
  const page = globalThis.document as Document | undefined
  const listeners = [
    [page, 'visibilitychange', () => (page?.visibilityState === 'hidden' ? onHide() : onShow())],
    [globalThis, 'pagehide', onHide],
    [
      globalThis,
      'pageshow',
      (event: Event) => (event as PageTransitionEvent).persisted && onShow(),
    ],
  ] as [Partial<EventTarget> | undefined, string, (event: Event) => void][]
  for (const [target, type, listener] of listeners) target?.addEventListener?.(type, listener)
  return () => {
    for (const [target, type, listener] of listeners) target?.removeEventListener?.(type, listener)
  }
}
