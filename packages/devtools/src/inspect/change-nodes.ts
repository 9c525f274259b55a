import { applyPatches, diff, type Patch } from '@varve/core'
import { groupNode, type Cell, type OutlineNode } from './outline'
import { previewOf, previewPath } from './preview'
import { valueAt } from './value-at'
import { valueCell, valueNode } from './value-nodes'

function changeNode(patch: Patch, before: unknown, index: number): OutlineNode {
  const { op, path } = patch
  const cells: Cell[] = [
    [`op ${op}`, op],
    ['path', previewPath(path)],
  ]
  const sides: OutlineNode[] = []
  if (op !== 'add') {
    cells.push(['value before', previewOf(before)])
    sides.push(valueNode('before', before))
  }
  if (op === 'replace') cells.push(['arrow', '→'])
  if (op !== 'remove') {
    cells.push(valueCell(patch.value))
    sides.push(valueNode('after', patch.value))
  }
  return groupNode(sides, index, cells)
}

/** The root of the tree of what changed between two states: one child for each patch. */
export function changesNode(previous: unknown, state: unknown): OutlineNode {
  const patches = diff(previous, state)
  const pages = new Map<number, OutlineNode[]>()

  function readPage(start: number, end: number): OutlineNode[] {
    // A path is an address in the state that the earlier patches leave. A replacement moves
    // nothing, so patches need applying only up to the last addition or removal.
    let base = previous
    let applied = 0
    let needed = patches.slice(0, start).findLastIndex(({ op }) => op !== 'replace') + 1
    const page = patches.slice(start, end).map((patch, offset) => {
      if (patch.op !== 'add' && applied < needed) {
        base = applyPatches(base, patches.slice(applied, needed))
        applied = needed
      }
      if (patch.op !== 'replace') needed = start + offset + 1
      const before = patch.op === 'add' ? undefined : valueAt(base, patch.path)
      return changeNode(patch, before, start + offset)
    })
    pages.set(start, page)
    return page
  }

  return {
    key: 'changes',
    cells: () => [],
    size: patches.length,
    children: (start, end) => pages.get(start) ?? readPage(start, end),
  }
}
