import assert from 'node:assert/strict'
import { protocolOf } from '../../src/protocol'
import { HALF, WIDTH } from '../../src/vector/node'

export const upTo = (count, first = 0) => Array.from({ length: count }, (_, index) => first + index)

const topsOf = (vector) => protocolOf(vector).chunks(vector, vector)

export const heightOf = (vector) => topsOf(vector)[0]?.height ?? 0

/** Every node of a vector. */
export function nodesOf(vector) {
  const nodes = new Set(topsOf(vector))
  for (const node of nodes) if (node.height) node.items.forEach((child) => nodes.add(child))
  return nodes
}

/** How many nodes of `vector` are not in `earlier`. */
export function newNodes(vector, earlier) {
  const old = nodesOf(earlier)
  return [...nodesOf(vector)].filter((node) => !old.has(node)).length
}

function checkNode(node, onLeftEdge, onRightEdge) {
  const { items, height, size, starts } = node
  assert(items.length <= WIDTH, 'a node is overfull')
  assert(items.length >= (onLeftEdge || onRightEdge ? 1 : HALF), 'a node is too thin')
  if (!height) return assert.equal(items.length, size)
  let offset = 0
  items.forEach((child, slot) => {
    assert.equal(child.height, height - 1)
    assert.equal(starts ? starts[slot] : slot * WIDTH ** height, offset)
    checkNode(child, onLeftEdge && !slot, onRightEdge && slot === items.length - 1)
    offset += child.size
  })
  assert.equal(size, offset)
  if (starts) assert.deepEqual(starts.slice(items.length), [size])
}

/** Throws unless the tree keeps all that `Node` promises. */
export function checkTree(vector) {
  const tops = topsOf(vector)
  for (const top of tops) {
    assert(!top.height || top.items.length > 1, 'the root has one child')
    checkNode(top, true, true)
  }
  assert.equal(
    tops.reduce((size, top) => size + top.size, 0),
    vector.size,
  )
}
