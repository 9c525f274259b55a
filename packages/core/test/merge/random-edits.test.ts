import fc from 'fast-check'
import {
  applyJsonPatch,
  applyPatches,
  diff,
  merge,
  reconcile,
  rowChanges,
  toJsonPatch,
} from 'varve'
import { describe, expect, it } from 'vitest'
import { cases } from '../../../../test/long-run'
import {
  allRows,
  anySteps,
  boardOf,
  containers,
  copy,
  edited,
  expectTable,
  lostEdits,
  plain,
  rowsIn,
  steps,
  wrapped,
} from './boards'

const sizes = fc.oneof(fc.nat(5), fc.nat(50))
const byId = (a, b) => a.id.localeCompare(b.id)
const ids = (rows) => rowsIn(rows).map(({ id }) => id)

describe.each(containers)('random edits of %s', (name, wrap) => {
  function check(mySteps, theirSteps, verify, key = 'id') {
    const property = fc.property(
      sizes,
      mySteps,
      theirSteps,
      fc.boolean(),
      (size, my, their, stored) => {
        const start = boardOf(size, key)
        const [base, mine, theirs] = [
          start,
          edited(start, 'mine', my, key),
          edited(start, 'theirs', their, key),
        ].map((board) => wrapped(wrap, board))
        verify(base, mine, stored ? copy(theirs) : theirs)
      },
    )
    fc.assert(property, { seed: 12, numRuns: cases(300) })
  }

  it('merge as the table says, and report each edit that is lost', () => {
    check(anySteps, anySteps, (base, mine, theirs) => {
      const { value, conflicts } = merge(base, mine, theirs)
      expectTable(base, mine, theirs, value)
      expect(conflicts.map(({ lost }) => lost).sort(byId)).toEqual(
        lostEdits(mine, theirs, value).sort(byId),
      )
    })
  })

  it("keep each side's order where the other moves nothing", () => {
    const still = steps('edit', 'add', 'add', 'remove')
    const expectOrder = (side, value) => {
      const [wanted, got] = [ids(side.todo), ids(value.todo)]
      expect(got.filter((id) => wanted.includes(id))).toEqual(
        wanted.filter((id) => got.includes(id)),
      )
    }
    check(anySteps, still, (base, mine, theirs) => {
      expectOrder(mine, merge(base, mine, theirs).value)
      expectOrder(mine, merge(base, theirs, mine).value)
    })
  })

  it('keep a new row beside a neighbour, or at the end that it was added to', () => {
    const oneAdd = fc.nat().map((at) => [['add', true, at, 0]])
    check(oneAdd, steps('edit', 'move', 'reverse'), (base, mine, theirs) => {
      const around = (rows) => [-1, 1].map((by) => rows[rows.indexOf('mine0') + by])
      for (const { value } of [merge(base, mine, theirs), merge(base, theirs, mine)]) {
        const [before, after] = around(ids(mine.todo))
        const [left, right] = around(ids(value.todo))
        expect(left === before || right === after).toBe(true)
      }
    })
  })

  if (!name.includes('maps')) {
    it('land on no other row where rows have no id', () => {
      // With no id, a new row in the very place of one that has gone is the same thing as an edit.
      const growsOrShrinks = fc.oneof(
        steps('edit', 'edit', 'add', 'move', 'reverse'),
        steps('edit', 'edit', 'remove', 'move', 'reverse'),
      )
      const verify = (base, mine, theirs) => {
        const { value, conflicts } = merge(base, mine, theirs)
        const rows = allRows(value)
        expect(
          rows.filter((row) => [row.mine, row.theirs].some((by) => by && by !== row.title)),
        ).toEqual([])
        const accounted = [...rows, ...conflicts.map(({ lost }) => lost)]
        for (const row of allRows(mine).filter((row) => row.mine)) {
          expect(accounted).toContainEqual(
            expect.objectContaining({ name: row.name, mine: row.title }),
          )
        }
      }
      check(growsOrShrinks, growsOrShrinks, verify, 'name')
    })
  }

  it('are reconciled to the fresh data, in the old type, with every unchanged row shared', () => {
    check(anySteps, anySteps, (_, old, next) => {
      for (const fresh of [copy(next), copy(plain(next))]) {
        const result = reconcile(old, fresh)
        expect(plain(result)).toEqual(plain(next))
        expect(result.todo.constructor).toBe(old.todo.constructor)
        for (const row of rowsIn(result.todo)) {
          const before = rowsIn(old.todo).find(({ id }) => id === row.id)
          expect(row === before).toBe(JSON.stringify(row) === JSON.stringify(before))
        }
      }
    })
  })

  it('are listed by rowChanges well enough to rebuild the list', () => {
    check(anySteps, anySteps, (_, before, after) => {
      const { added, removed, updated, moved } = rowChanges(before.todo, after.todo)
      const old = rowsIn(before.todo)
      const rows = old.filter(
        (_, index) => ![...removed, ...moved].some(({ from }) => from === index),
      )
      for (const { row, to } of [...added, ...moved].sort((a, b) => a.to - b.to))
        rows.splice(to, 0, row)
      for (const { row, previous, from, to } of updated) {
        expect([previous, previous.id]).toEqual([old[from], row.id])
        expect(previous).not.toEqual(row)
        rows[to] = row
      }
      expect(rows).toEqual(rowsIn(after.todo))
      expect(added.filter(({ row }) => ids(before.todo).includes(row.id))).toEqual([])
    })
  })

  it('make patches with moves that carry no old row, and that JSON Patch can follow', () => {
    check(anySteps, anySteps, (_, before, after) => {
      const patches = diff(before, after, { moves: true })
      expect(plain(applyPatches(before, copy(patches)))).toEqual(plain(after))
      const known = allRows(before).map(({ id }) => id)
      expect(patches.filter(({ value }) => known.includes(value?.id))).toEqual([])
      const json = (board) => toJsonPatch(diff(null, board))[0].value
      expect(applyJsonPatch(json(before), toJsonPatch(patches))).toEqual(json(after))
    })
  })
})

describe('random edits of a tree', () => {
  const nodesOf = (node) => [node, ...node.children.flatMap(nodesOf)]
  const grow = (id, depth) => ({
    id,
    name: `Node ${id}`,
    children: depth ? [0, 1].map((n) => grow(`${id}${n}`, depth - 1)) : [],
  })
  function change(base, side, list) {
    const root = structuredClone(base)
    list.forEach(([kind, _, a, b], n) => {
      const nodes = nodesOf(root)
      const node = nodes[1 + (a % (nodes.length - 1))]
      const siblings = nodes.find(({ children }) => children.includes(node)).children
      if (kind === 'edit') node[side] = node.id
      else if (kind === 'group') {
        siblings[siblings.indexOf(node)] = { id: side + n, name: `Group ${n}`, children: [node] }
      } else {
        siblings.splice(siblings.indexOf(node), 1)
        const parents = nodesOf(root)
        const { children } = parents[b % parents.length]
        children.splice(a % (children.length + 1), 0, node)
      }
    })
    return reconcile(base, root)
  }
  const base = grow('n', 3)
  const edits = steps('edit', 'edit', 'move', 'move', 'group')

  it('keep every node once, with the edits of both, also where the moves would make a cycle', () => {
    const property = fc.property(edits, edits, (my, their) => {
      const [mine, theirs] = [change(base, 'mine', my), change(base, 'theirs', their)]
      const nodes = nodesOf(merge(base, mine, theirs).value)
      const idsWith = (all, field) =>
        [...new Set(all.filter((node) => node[field]).map(({ id }) => id))].sort()
      const both = [...nodesOf(mine), ...nodesOf(theirs)]
      expect(nodes.map(({ id }) => id).sort()).toEqual(idsWith(both, 'id'))
      for (const side of ['mine', 'theirs'])
        expect(idsWith(nodes, side)).toEqual(idsWith(both, side))
    })
    fc.assert(property, { seed: 4, numRuns: cases(1000) })
  })

  it('make patches with moves that apply', () => {
    const property = fc.property(edits, (list) => {
      const next = change(base, 'mine', list)
      const patches = diff(base, next, { moves: true })
      expect(applyPatches(base, patches)).toEqual(next)
      expect(applyJsonPatch(base, toJsonPatch(patches))).toEqual(next)
    })
    fc.assert(property, { seed: 4, numRuns: cases(500) })
  })
})

describe('any values', () => {
  const anything = fc.anything({
    withMap: true,
    withSet: true,
    withDate: true,
    withSparseArray: true,
    maxDepth: 3,
    key: fc.constantFrom('a', 'b', 'id'),
  })
  const json = fc.anything({ maxDepth: 3, withDate: true, key: fc.constantFrom('a', 'b', 'id') })

  it('merge without an error, to the changed side if only one changed', () => {
    const property = fc.property(anything, anything, anything, json, (base, mine, theirs, data) => {
      copy(merge(base, mine, theirs).value)
      expect(merge(data, mine, copy(data))).toEqual({ value: mine, conflicts: [] })
      expect(merge(data, copy(data), mine)).toEqual({ value: mine, conflicts: [] })
    })
    fc.assert(property, { seed: 3, numRuns: cases(1500) })
  })

  it('are reconciled without a change to their contents', () => {
    const property = fc.property(json, json, (old, fresh) => {
      expect(reconcile([old, fresh], copy([fresh, old]))).toEqual([fresh, old])
      for (const value of [old, new Set([old, fresh]), new Map([[old, fresh]])]) {
        expect(reconcile(value, copy(value))).toBe(value)
      }
    })
    fc.assert(property, { seed: 5, numRuns: cases(1000) })
  })

  it('make patches with moves that apply', () => {
    const property = fc.property(anything, anything, (a, b) => {
      for (const next of [[b, [a], a], { x: b, y: a }]) {
        const before = Array.isArray(next) ? [a, [b], 0] : { y: b, z: a }
        expect(applyPatches(before, diff(before, next, { moves: true }))).toEqual(next)
      }
    })
    fc.assert(property, { seed: 6, numRuns: cases(500) })
  })
})
