import { expect, it } from 'vitest'
import { IndexTree } from '../../src/view/index-tree'
import { randomSource, range } from '../diff/random'

const sum = (values) => values.reduce((total, value) => total + value, 0)

it('an index tree follows an array as it grows deep, empties and grows again', () => {
  const random = randomSource(1)
  const initial = range(1100)
  const items = [...initial]
  const tree = new IndexTree(items.length, (start, end) => sum(initial.slice(start, end)), sum)
  for (const [removing, adding] of [
    [20, 300],
    [400, 20],
    [1, 50],
  ]) {
    for (let step = 0; step < 100; step++) {
      const index = random(items.length + 1)
      const count = Math.min(random(removing), items.length - index)
      const added = range(random(adding), () => random(9))
      items.splice(index, count, ...added)
      tree.splice(index, count, added)
      const probe = random(items.length + 1)
      expect(tree.at(probe)).toBe(items[probe])
      expect(tree.summaryTo(probe)).toBe(sum(items.slice(0, probe)))
    }
    expect(tree.toArray()).toEqual(items)
    if (removing > adding) tree.splice(0, items.splice(0).length, [])
  }
})
