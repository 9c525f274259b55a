import type { Cell } from '../inspect/outline'
import { element, onKeys, setAttributes } from './dom'

export const ROW_HEIGHT = 24
const OVERSCAN = 4

export interface Row {
  readonly cells: readonly Cell[]
  readonly attributes: Parameters<typeof setAttributes>[1]
  readonly depth?: number
}

interface ListOptions {
  /** Unique in the panel. */
  readonly id: string
  readonly role: 'listbox' | 'tree'
  readonly label: string
  rowAt(index: number): Row
  /** The user went to a row, by pressing on it or with a key. */
  onMove(index: number, pressed: boolean): void
}

/** A list that has elements only for the rows in view. It is one tab stop, walked with the arrows. */
export function createWindowedList({ id, role, label, rowAt, onMove }: ListOptions) {
  const canvas = element('div', { class: 'rows', role: 'presentation' })
  const list = element('div', { class: 'list', role, 'aria-label': label, tabindex: 0 }, canvas)
  const drawn = new Map<number, { row: HTMLElement; content: string }>()
  let count = 0
  let active = -1

  const rowsInView = () => Math.max(1, Math.floor(list.clientHeight / ROW_HEIGHT))

  function drawRow(index: number) {
    let entry = drawn.get(index)
    if (!entry) {
      const row = element('div', { class: 'row', id: `${id}-${index}`, 'data-index': index })
      row.style.top = `${index * ROW_HEIGHT}px`
      // Screen readers go by the order of the elements, not by where they are drawn.
      const next = Math.min(...[...drawn.keys()].filter((other) => other > index))
      canvas.insertBefore(row, drawn.get(next)?.row ?? null)
      drawn.set(index, (entry = { row, content: '' }))
    }
    const { cells, attributes, depth = 0 } = rowAt(index)
    setAttributes(entry.row, { ...attributes, 'aria-selected': index === active })
    // An unchanged row keeps its nodes, and with them any text that the user has selected.
    const content = JSON.stringify([cells, depth])
    if (content === entry.content) return
    entry.content = content
    entry.row.style.setProperty('--depth', String(depth))
    entry.row.replaceChildren(
      ...cells.flatMap(([className, text]) => [element('span', { class: className }, text), ' ']),
    )
  }

  function draw() {
    const top = Math.floor(list.scrollTop / ROW_HEIGHT)
    const start = Math.max(0, top - OVERSCAN)
    const end = Math.min(count, top + rowsInView() + OVERSCAN)
    for (const [index, { row }] of drawn) {
      if ((index >= start && index < end) || index === active) continue
      row.remove()
      drawn.delete(index)
    }
    for (let index = start; index < end; index++) drawRow(index)
    if (active >= 0 && (active < start || active >= end)) drawRow(active)
    setAttributes(list, { 'aria-activedescendant': active < 0 ? undefined : `${id}-${active}` })
  }

  function reveal(index: number) {
    const top = index * ROW_HEIGHT
    list.scrollTop = Math.min(top, Math.max(list.scrollTop, top + ROW_HEIGHT - list.clientHeight))
  }

  function moveTo(index: number) {
    if (count === 0) return
    active = Math.max(0, Math.min(count - 1, index))
    reveal(active)
    onMove(active, false)
  }

  list.addEventListener('scroll', draw)
  // Not `click`, which is lost when a feed redraws the row between press and release.
  list.addEventListener('mousedown', ({ target, button }) => {
    const row = (target as Element).closest<HTMLElement>('.row')
    if (row && button === 0) onMove((active = Number(row.dataset.index)), true)
  })
  onKeys(list, {
    ArrowDown: () => moveTo(active + 1),
    ArrowUp: () => moveTo(active - 1),
    PageDown: () => moveTo(active + rowsInView()),
    PageUp: () => moveTo(active - rowsInView()),
    Home: () => moveTo(0),
    End: () => moveTo(count - 1),
  })

  return {
    element: list,
    moveTo,
    /** Draws the list, after scrolling to the active row or by a number of rows. */
    render(rowCount: number, activeRow: number, scroll: 'reveal' | number = 0) {
      count = rowCount
      active = Math.min(activeRow, count - 1)
      canvas.style.height = `${count * ROW_HEIGHT}px`
      if (scroll === 'reveal') reveal(Math.max(0, active))
      else if (scroll) list.scrollTop += scroll * ROW_HEIGHT
      draw()
    },
  }
}
