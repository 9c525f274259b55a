import fc from 'fast-check'
import { deserialize, ImmutableVector, produce, serialize } from 'varve'
import { describe, expect, it } from 'vitest'
import { merge } from '../src/merge/merge'
import { reuse } from '../src/merge/reuse'

const copy = (value) => deserialize(serialize(value))

function run(base, mine, theirs, { interleave = false, winner = 'mine' } = {}) {
  const conflicts = []
  return {
    value: merge(base, mine, theirs, { options: {}, winner, interleave, conflicts }),
    conflicts,
  }
}

const steps = (...kinds) =>
  fc.array(fc.tuple(fc.constantFrom(...kinds), fc.nat(), fc.nat()), { maxLength: 8 })
const edits = steps('edit')
const reshapes = steps('edit', 'edit', 'insert', 'remove', 'move', 'reverse')
// With no id, a new row in the very place of a removed one is the same thing as an edit.
const growsOrShrinks = fc.oneof(
  steps('edit', 'edit', 'insert', 'move', 'reverse'),
  steps('edit', 'edit', 'remove', 'move', 'reverse'),
)

describe.each([
  ['an array', (rows) => rows],
  ['a vector', (rows) => ImmutableVector.from(rows)],
])('merging %s', (_, wrap) => {
  /** An edit writes the row's own name into a field, so one that strays to another row shows. */
  const change = (base, side, list, nameKey) =>
    produce(base, (rows) => {
      list.forEach(([kind, a, b], n) => {
        const size = rows.length ?? rows.size
        if (kind === 'insert')
          rows.splice(a % (size + 1), 0, { [nameKey]: `${side}${n}`, mine: '', theirs: '' })
        else if (!size) return
        else if (kind === 'edit') rows.at(a % size)[side] = rows.at(a % size)[nameKey]
        else if (kind === 'reverse') rows.reverse()
        else {
          const row = rows.at(a % size)
          rows.splice(a % size, 1)
          if (kind === 'move') rows.splice(b % size, 0, row)
        }
      })
    })

  function check(nameKey, mySteps, theirSteps, rules, verify) {
    const property = fc.property(
      fc.oneof(fc.nat(6), fc.nat(40)),
      mySteps,
      theirSteps,
      fc.boolean(),
      (size, my, their, stored) => {
        const base = wrap(
          Array.from({ length: size }, (_, n) => ({ [nameKey]: `r${n}`, mine: '', theirs: '' })),
        )
        const mine = change(base, 'mine', my, nameKey)
        const changed = change(base, 'theirs', their, nameKey)
        const theirs = stored ? copy(changed) : changed
        const { value, conflicts } = run(base, mine, theirs, rules)
        verify({
          base: [...base],
          mine: [...mine],
          theirs: [...theirs],
          merged: [...value],
          conflicts,
        })
      },
    )
    fc.assert(property, { seed: 11, numRuns: 200 })
  }

  const ids = (rows) => rows.map((row) => row.id)
  const expectBothEdits = ({ mine, theirs, merged }) =>
    expect(merged).toEqual(
      merged.map(({ id }) => ({
        id,
        mine: mine.find((row) => row.id === id)?.mine ?? '',
        theirs: theirs.find((row) => row.id === id)?.theirs ?? '',
      })),
    )

  it.each([
    ['mine', reshapes, edits],
    ['theirs', edits, reshapes],
  ])('takes the shape of %s and the edits of both, given ids', (side, my, their) => {
    check('id', my, their, {}, (result) => {
      expect(ids(result.merged)).toEqual(ids(result[side]))
      expectBothEdits(result)
      const other = result[side === 'mine' ? 'theirs' : 'mine']
      const orphans = other.filter(
        (row) => (row.mine || row.theirs) && !ids(result.merged).includes(row.id),
      )
      expect(result.conflicts.map(({ lost }) => lost)).toEqual(orphans)
    })
  })

  it.each(['mine', 'theirs'])('interleaves two reshapes with %s winning', (winner) => {
    check('id', reshapes, reshapes, { interleave: true, winner }, (result) => {
      const [base, mine, theirs] = [ids(result.base), ids(result.mine), ids(result.theirs)]
      const isDefended = (id) =>
        winner === 'theirs' && result.theirs.find((row) => row.id === id).theirs
      const kept = [
        ...mine.filter((id) => !base.includes(id)),
        ...theirs.filter((id) => !base.includes(id) || mine.includes(id) || isDefended(id)),
      ]
      expect(ids(result.merged).sort()).toEqual(kept.sort())
      expectBothEdits(result)
    })
  })

  it.each([false, true])('never edits the wrong row without ids (interleave: %s)', (interleave) => {
    check('name', growsOrShrinks, growsOrShrinks, { interleave }, ({ merged }) => {
      expect(
        merged.filter((row) => [row.mine, row.theirs].some((name) => name && name !== row.name)),
      ).toEqual([])
    })
  })
})

describe('merging', () => {
  it('keeps edits to different cells, even where they look like a swap', () => {
    expect(run([0, 1, 0, 1], [1, 0, 0, 1], [0, 1, 1, 0])).toEqual({
      value: [1, 0, 1, 0],
      conflicts: [],
    })
  })

  it('puts an early write at its place among stored items', () => {
    const rules = { interleave: true }
    expect(run(['a', 'b'], ['x', 'a', 'b', 'y'], ['a', 's', 'b', 't'], rules).value).toEqual([
      ...'xasbty',
    ])
  })

  it('does not double a row that both sides added', () => {
    const { value } = run([], [{ id: 1 }], [{ id: 1 }, { id: 2 }], { interleave: true })
    expect(value).toEqual([{ id: 1 }, { id: 2 }])
  })

  it('keeps the place of a map entry that one side moved', () => {
    const map = (text) => new Map([...text].map((key) => [key.toLowerCase(), key]))
    expect([...run(map('abc'), map('cab'), map('abCd')).value.values()].join('')).toBe('Cabd')
  })

  it('treats __proto__ as an ordinary key', () => {
    const { value } = run({ n: 0 }, JSON.parse('{"n":0,"__proto__":{"x":1}}'), { n: 1 })
    expect(JSON.stringify(value)).toBe('{"n":1,"__proto__":{"x":1}}')
    expect(value.x).toBeUndefined()
  })

  it('reads only the changed rows of a large vector', () => {
    let reads = 0
    const row = (n) => ({
      get id() {
        return (reads++, n)
      },
      mine: 0,
      theirs: 0,
    })
    const base = ImmutableVector.from(Array.from({ length: 100_000 }, (_, n) => row(n)))
    const mine = base.update(70_000, (old) => ({ ...old, mine: 1 }))
    const theirs = base.update(70_000, (old) => ({ ...old, theirs: 1 })).remove(5)
    const { value } = run(base, mine, theirs)
    expect(value.get(69_999)).toEqual({ id: 70_000, mine: 1, theirs: 1 })
    expect(reads).toBeLessThan(100)
  })

  const anything = fc.anything({
    withMap: true,
    withSet: true,
    withDate: true,
    withSparseArray: true,
    maxDepth: 3,
    key: fc.constantFrom('a', 'b', 'id'),
  })

  it('takes any three values, and gives the changed side if only one changed', () => {
    const property = fc.property(
      anything,
      anything,
      anything,
      fc.boolean(),
      (base, mine, theirs, interleave) => {
        serialize(run(base, mine, theirs, { interleave }).value)
        expect(run(base, mine, copy(base), { interleave })).toEqual({ value: mine, conflicts: [] })
      },
    )
    fc.assert(property, { seed: 3, numRuns: 1500 })
  })

  it('reuses old parts without changing the contents', () => {
    const property = fc.property(anything, anything, (old, fresh) => {
      expect(reuse([old, fresh], copy([fresh, old]), {})).toEqual([fresh, old])
      expect(reuse(old, copy(old), {})).toBe(old)
    })
    fc.assert(property, { seed: 5, numRuns: 1000 })
  })
})
