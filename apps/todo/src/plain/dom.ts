import type { Readable } from 'varve'

/** The element that a selector finds in the page's own markup. */
export const find = <T extends HTMLElement>(selector: string, within: ParentNode = document) =>
  within.querySelector<T>(selector)!

/** Calls `draw` now and after each change. Returns the function that stops it. */
export const bind = <T>(source: Readable<T>, draw: (value: T) => void) =>
  source.subscribe(
    (value) => value,
    (value) => draw(value),
    { immediate: true },
  )
