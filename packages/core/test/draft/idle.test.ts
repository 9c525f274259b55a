import { createStore, current, ImmutableVector, isDraft, opaque, produce } from 'varve'
import { describe, expect, it } from 'vitest'

// Without freezing, as in production, a loop's drafts start idle.
const edit = (base, recipe) => produce(base, (draft) => void recipe(draft), { freeze: false })
const rowsOf = (size) => Array.from({ length: size }, (_, id) => ({ id, n: 0, tags: [] }))

describe('the drafts of a loop over a vector', () => {
  const base = ImmutableVector.from(rowsOf(6))

  it('change nothing when they are only read', () => {
    const ids = []
    expect(edit(base, (rows) => rows.forEach((row) => ids.push(row.id)))).toBe(base)
    expect(ids).toEqual([0, 1, 2, 3, 4, 5])
  })

  it('are the drafts that every other read gives', () => {
    edit(base, (rows) => {
      const early = rows.get(1)
      const [first, second] = [[...rows], [...rows]]
      expect(first[1]).toBe(early)
      expect(second.every((row, index) => row === first[index])).toBe(true)
      expect(rows.get(2)).toBe(first[2])
      expect(rows.find((row) => row.id === 3)).toBe(first[3])
      expect(rows.filter((row) => row.id === 4).get(0)).toBe(first[4])
      expect([rows.indexOf(first[5]), isDraft(first[0])]).toEqual([5, true])
    })
  })

  it('show their own writes, and draft what is inside them', () => {
    const after = edit(base, (rows) => {
      const [a, b] = rows
      a.n++
      b.tags.push('x')
      expect([a.n, current(b).tags]).toEqual([1, ['x']])
    })
    expect(after.toArray().slice(0, 2)).toEqual([
      { id: 0, n: 1, tags: [] },
      { id: 1, n: 0, tags: ['x'] },
    ])
    expect(after.get(2)).toBe(base.get(2))
    expect(base.toArray()).toEqual(rowsOf(6))
  })

  it.each([
    ['remove', (rows) => rows.remove(0), (rows) => rows.shift()],
    ['insert', (rows) => rows.insert(1, { id: 9 }), (rows) => rows.splice(1, 0, { id: 9 })],
    ['replace', (rows) => rows.replace(2, { id: 9 }), (rows) => (rows[2] = { id: 9 })],
    ['reverse', (rows) => rows.reverse(), (rows) => rows.reverse()],
    ['clear', (rows) => rows.clear(), (rows) => (rows.length = 0)],
  ])('follow their rows through %s', (_, onDraft, onArray) => {
    const run = (change) => (rows) => {
      const held = [...rows]
      change(rows)
      for (const row of held) row.n = row.id + 1
      return rows
    }
    expect(edit(base, run(onDraft)).toArray()).toEqual(run(onArray)(rowsOf(6)))
  })

  it('end with their transaction', () => {
    let held
    edit(base, (rows) => (held = [...rows]))
    const ended = expect.objectContaining({ code: 'draft-ended' })
    expect(() => held[0].id).toThrow(ended)
    expect(() => (held[1].n = 1)).toThrow(ended)
  })

  it('do not write into a sequence that has replaced theirs', () => {
    const store = createStore(base, { freeze: false })
    const other = ImmutableVector.of({ id: 7, n: 0 })
    store.update((rows) => {
      const [first] = rows
      store.set(other)
      first.n = 1
    })
    expect(store.get().toArray()).toEqual([{ id: 7, n: 0 }])
  })

  it('leave an opaque row as it is', () => {
    const row = opaque({ id: 0 })
    edit(ImmutableVector.of(row), (rows) => expect([...rows][0]).toBe(row))
  })
})
