import { outlineRows, type OpenNodes, type OutlineNode, type OutlineRow } from '../inspect/outline'
import { onKeys } from './dom'
import { createWindowedList } from './windowed-list'

/** A tree that reads a node's children only while it is open. */
export function createTree(id: string, label: string) {
  let shown: { root: OutlineNode; open: OpenNodes } | undefined
  let rows: OutlineRow[] = []
  let active = 0

  const isOpen = ({ node, openSiblings }: OutlineRow) => openSiblings.has(node.key)

  const list = createWindowedList({
    id,
    label,
    role: 'tree',
    rowAt(index) {
      const row = rows[index]!
      return {
        cells: row.node.cells(),
        depth: row.depth,
        attributes: {
          role: 'treeitem',
          'aria-level': row.depth + 1,
          'aria-posinset': row.position,
          'aria-setsize': row.siblings,
          'aria-expanded': row.node.size > 0 ? isOpen(row) : undefined,
        },
      }
    },
    onMove(index, pressed) {
      active = index
      if (pressed) toggle()
      list.render(rows.length, active)
    },
  })

  function render(root: OutlineNode, open: OpenNodes) {
    shown = { root, open }
    rows = outlineRows(root, open)
    active = Math.max(0, Math.min(active, rows.length - 1))
    list.render(rows.length, active)
  }

  function toggle() {
    const row = rows[active]
    if (!shown || !row?.node.size) return
    if (!row.openSiblings.delete(row.node.key)) row.openSiblings.set(row.node.key, new Map())
    render(shown.root, shown.open)
  }

  onKeys(list.element, {
    Enter: toggle,
    ' ': toggle,
    ArrowRight() {
      const row = rows[active]
      if (row?.node.size && isOpen(row)) list.moveTo(active + 1)
      else toggle()
    },
    ArrowLeft() {
      const row = rows[active]
      if (!row) return
      if (row.node.size && isOpen(row)) return toggle()
      const parent = rows.findLastIndex(({ depth }, index) => index < active && depth < row.depth)
      if (parent >= 0) list.moveTo(parent)
    },
  })

  return { element: list.element, render }
}
