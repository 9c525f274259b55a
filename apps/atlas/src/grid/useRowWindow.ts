import { useVirtualizer } from '@tanstack/react-virtual'
import { useEffect, useState, type RefObject } from 'react'
import { viewport } from '../state/active'

/** At this height the lowest cap on an element, Firefox's 17.8 million px, holds 550,000 rows. */
export const ROW_HEIGHT = 32

const BLOCK = 4096

/** The indexes of the rows to render, out of `count`. */
export function useRowWindow(scroller: RefObject<HTMLElement | null>, count: number): number[] {
  // The virtualizer lays out every row again when its count changes. Rounded up and never
  // lowered, the count stays the same through searches and nearly all inserts.
  const [capacity, setCapacity] = useState(0)
  if (count > capacity) setCapacity(Math.ceil(count / BLOCK) * BLOCK)
  const virtualizer = useVirtualizer({
    count: capacity,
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
