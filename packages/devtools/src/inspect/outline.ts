import { formatCount } from './preview'

/** A piece of a row: the class that styles it, and its text. */
export type Cell = readonly [className: string, text: string]

/** One line of a tree. Nothing below it is read until it is opened. */
export interface OutlineNode {
  /** Tells it from its siblings, so that it stays open while the state changes. */
  readonly key: unknown
  cells(): Cell[]
  /** How many children it has. */
  readonly size: number
  children(start: number, end: number): OutlineNode[]
}

/** The keys of the open children of a node, each with its own open children. */
export type OpenNodes = Map<unknown, OpenNodes>

export interface OutlineRow {
  readonly node: OutlineNode
  readonly depth: number
  /** Among its siblings, from 1. */
  readonly position: number
  readonly siblings: number
  /** The row is open while this has its node's key. */
  readonly openSiblings: OpenNodes
}

/** The most children that one node shows. More are grouped into ranges, and ranges of ranges. */
export const PAGE_SIZE = 100

function pageOf(node: OutlineNode, start: number, end: number): OutlineNode[] {
  if (end - start <= PAGE_SIZE) return node.children(start, end)
  let span = PAGE_SIZE
  while (span * PAGE_SIZE < end - start) span *= PAGE_SIZE
  return Array.from({ length: Math.ceil((end - start) / span) }, (_, index) => {
    const from = start + index * span
    const to = Math.min(from + span, end)
    return {
      key: `${from}+${span}`,
      cells: () => [['range', `[${formatCount(from)} … ${formatCount(to - 1)}]`]],
      size: Math.min(to - from, PAGE_SIZE),
      children: () => pageOf(node, from, to),
    }
  })
}

/** The rows that show below `root`, top to bottom. Costs the open pages alone. */
export function outlineRows(root: OutlineNode, open: OpenNodes): OutlineRow[] {
  const rows: OutlineRow[] = []
  function addChildren(parent: OutlineNode, openSiblings: OpenNodes, depth: number) {
    const page = pageOf(parent, 0, parent.size)
    page.forEach((node, index) => {
      rows.push({ node, depth, position: index + 1, siblings: page.length, openSiblings })
      const openChildren = openSiblings.get(node.key)
      if (openChildren) addChildren(node, openChildren, depth + 1)
    })
  }
  addChildren(root, open, 0)
  return rows
}

/** A node with a few children that are already at hand. */
export const groupNode = (
  nodes: OutlineNode[],
  key?: unknown,
  cells: Cell[] = [],
): OutlineNode => ({
  key,
  cells: () => cells,
  size: nodes.length,
  children: (start, end) => nodes.slice(start, end),
})
