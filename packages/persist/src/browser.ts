// Each of these may be missing: on a server, in a worker, or on a page that is not secure.

/** In Node, stops a timer or a channel from keeping the process alive. */
export function unref<T>(handle: T): T {
  ;(handle as { unref?(): void } | undefined)?.unref?.()
  return handle
}

/** Whether this is neither a page, a worker nor React Native. */
export const isServer = () => typeof window === 'undefined' && !('importScripts' in globalThis)

/** A line to the other tabs that carries no data: only word of a change, or the time of a reset. */
export function openChannel(name: string, onMessage: (resetTime: unknown) => void) {
  let channel: BroadcastChannel | undefined
  function open() {
    try {
      channel ??= new BroadcastChannel(name)
      channel.onmessage = ({ data }) => onMessage(data)
      unref(channel)
    } catch {
      // Tabs then catch up when they save or are shown.
    }
  }
  function close() {
    channel?.close()
    channel = undefined
  }
  open()
  return {
    open,
    close,
    /** Works on a closed line too, which it leaves closed. */
    post(resetTime: number | null = null) {
      const wasOpen = channel
      open()
      channel?.postMessage(resetTime)
      if (!wasOpen) close()
    },
  }
}

export interface PageListeners {
  /** The page is hidden, which may be its last turn. `isLeaving` if it is being navigated from. */
  onHide(isLeaving: boolean): void
  onShow(): void
}

export function watchPage({ onHide, onShow }: PageListeners): () => void {
  const page = globalThis.document as Document | undefined
  const listeners = [
    [
      page,
      'visibilitychange',
      () => (page?.visibilityState === 'hidden' ? onHide(false) : onShow()),
    ],
    [globalThis, 'pagehide', () => onHide(true)],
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

/** Calls the listener when another page changes `localStorage` or `sessionStorage`. */
export function watchWebStorage(listener: (event: StorageEvent) => unknown): () => void {
  globalThis.addEventListener?.('storage', listener)
  return () => globalThis.removeEventListener?.('storage', listener)
}
