import {
  afterNextRender,
  inject,
  makeStateKey,
  PLATFORM_ID,
  signal,
  TransferState,
  type Signal,
} from '@angular/core'

const RENDERED_ON_SERVER = /* @__PURE__ */ makeStateKey<boolean>('varve')

/** True in a browser until the first render of a page that the server made from a store. */
export function injectIsHydrating(): Signal<boolean> {
  const page = inject(TransferState)
  const isServer = inject(PLATFORM_ID) === 'server'
  if (isServer) page.set(RENDERED_ON_SERVER, true)
  const isHydrating = signal(!isServer && page.hasKey(RENDERED_ON_SERVER))
  if (isHydrating()) {
    afterNextRender(() => {
      page.remove(RENDERED_ON_SERVER)
      isHydrating.set(false)
    })
  }
  return isHydrating
}
