import { contentsOf, type Contents } from '@varve/core'
import { groupNode, type Cell, type OutlineNode } from './outline'
import { countOf, isIdentifier, PREVIEW_LENGTH, previewOf, safeCut, UNREADABLE } from './preview'

type Children = Pick<OutlineNode, 'size' | 'children'>

const NO_CHILDREN: Children = { size: 0, children: () => [] }

export const valueCell = (value: unknown): Cell => [
  `value ${value === null ? 'undefined' : typeof value}`,
  previewOf(value),
]

function linesOf(text: string): Children {
  const offsetOf = (line: number) => safeCut(text, line * PREVIEW_LENGTH)
  return {
    size: Math.ceil(text.length / PREVIEW_LENGTH),
    children: (start, end) =>
      Array.from({ length: end - start }, (_, index) => {
        const line = start + index
        const part = JSON.stringify(text.slice(offsetOf(line), offsetOf(line + 1)))
        return groupNode([], line, [['value string', part]])
      }),
  }
}

function entriesOf(contents: Contents): Children {
  const { kind, size } = contents
  function nameOf(key: unknown, position: number): string {
    if (kind === 'set' || kind === 'sequence') return String(position)
    return kind === 'record' && isIdentifier(key) ? key : previewOf(key)
  }
  // Only a sequence can seek to a page, so each page is read once.
  const pages = new Map<number, OutlineNode[]>()
  function readPage(start: number, end: number): OutlineNode[] {
    const page: OutlineNode[] = []
    for (const [key, value] of contents.entries(start)) {
      if (page.push(valueNode(nameOf(key, start + page.length), value, key)) >= end - start) break
    }
    pages.set(start, page)
    return page
  }
  return { size, children: (start, end) => pages.get(start) ?? readPage(start, end) }
}

function childrenOf(value: unknown): Children {
  if (typeof value === 'string' && value.length > PREVIEW_LENGTH) return linesOf(value)
  // A value that the preview cannot read cannot be opened either.
  const contents = previewOf(value) === UNREADABLE ? undefined : contentsOf(value)
  return contents ? entriesOf(contents) : NO_CHILDREN
}

/** A named value, which opens into its entries or, for a long string, its lines. */
export function valueNode(name: string, value: unknown, key: unknown = name): OutlineNode {
  let inside: Children | undefined
  return {
    key,
    cells() {
      const cells: Cell[] = [['key', name], valueCell(value)]
      if (typeof value === 'string' && value.length > PREVIEW_LENGTH) {
        cells.push(['note', countOf(value.length, 'character')])
      }
      return cells
    },
    get size() {
      return (inside ??= childrenOf(value)).size
    },
    children: (start, end) => (inside ??= childrenOf(value)).children(start, end),
  }
}

/** The root of the tree of a whole state. One with nothing inside gets a row of its own. */
export function stateNode(state: unknown): OutlineNode {
  const node = valueNode('state', state)
  return node.size > 0 ? node : groupNode([node])
}
