import { useLayoutEffect, useRef, type RefObject } from 'react'
import { useStore } from 'varve/react'
import { active, HEADER } from '../state/active'
import { shownQuery } from '../state/query'
import { cellId } from './focus'
import { ROW_HEIGHT } from './useRowWindow'

/** Scrolls for the user's moves. The feed may move the active row too, and that scrolls nothing. */
export function useScrollToActive(scroller: RefObject<HTMLElement | null>, index = HEADER) {
  const cell = useStore(active)
  const asked = useStore(shownQuery)
  const last = useRef({ cell, index })

  useLayoutEffect(() => {
    scroller.current?.scrollTo({ top: 0 })
  }, [scroller, asked])

  useLayoutEffect(() => {
    const grid = scroller.current
    const previous = last.current
    last.current = { cell, index }
    if (!grid) return
    if (cell !== previous.cell) {
      const { scrollTop } = grid
      const element = document.getElementById(cellId(cell.id, cell.column))
      element?.scrollIntoView({ block: 'nearest', inline: 'nearest' })
      // The header sticks, so it is in view wherever the rows are.
      if (index === HEADER) grid.scrollTop = scrollTop
    } else if (cell.editing) {
      // An open editor keeps its spot on screen while the rows around it change places.
      grid.scrollTop += (index - previous.index) * ROW_HEIGHT
    }
  }, [scroller, cell, index])
}
