import { useVirtualizer } from '@tanstack/react-virtual'
import { useEffect, type RefObject } from 'react'
import { viewport } from '../state/active'

/** At this height the lowest cap on an element, Firefox's 17.8 million px, holds 550,000 rows. */
export const ROW_HEIGHT = 32

const BLOCK = 4096

/** The indexes of the rows to render, out of `count`. */
export function useRowWindow(scroller: RefObject<HTMLElement | null>, count: number): number[] {
  const virtualizer = useVirtualizer({
    // The virtualizer lays out every row again when its count changes. Rounded up, the count
    // stays the same through nearly all inserts and deletes.
    count: Math.ceil(count / BLOCK) * BLOCK,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 4,
  })
  const indexes = virtualizer.getVirtualIndexes().filter((index) => index < count)
  const start = virtualizer.range?.startIndex ?? 0
  const end = Math.min(count, virtualizer.range?.endIndex ?? 0)
  useEffect(() => viewport.set({ start, end }), [start, end])
  return indexes
}
