// @ts-expect-error -- the runtime of compiled components has no types
import * as runtime from 'svelte/internal/client'

let empty: DocumentFragment | undefined

/**
 * Whether Svelte is adopting the server's HTML, which no public function tells. While it is, its
 * runtime answers with the server's next node when asked for a fragment's first child. Should that
 * change, the answer is no, and Svelte mends the differences as it does for any other state.
 */
export function isHydrating(): boolean {
  if (typeof document === 'undefined') return false
  try {
    return !!runtime.first_child((empty ??= document.createDocumentFragment()))
  } catch {
    return false
  }
}

/** Whether a template is hydrating. A script, or a `bind:` that looks for a default, is not tracked. */
export const isHydratingTemplate = (): boolean =>
  isHydrating() && (runtime.effect_tracking?.() ?? true)
