// Pairs of values that each tool has to find equal or unequal, made from the built package.

const COLLECTIONS = ['ImmutableVector', 'List', 'ImmutableSet', 'SortedSet']
const MAPS = ['ImmutableMap', 'SortedMap']
const BUFFERS = ['RotatedVec', 'RotatedArraySet', 'SegVec', 'TinyVec', 'MinStack']
const SORTED = /^Sorted|ArraySet/

module.exports = (varve, buffers) =>
  [...COLLECTIONS, ...MAPS, ...BUFFERS].map((name) => {
    const Type = varve[name] ?? buffers[name]
    const of = (...items) => Type.from(MAPS.includes(name) ? items.map((n) => [n, { n }]) : items)
    const stored = (rows) => varve.createStore({ rows }).get()
    const many = Array.from({ length: 200 }, (_, index) => index)
    const editable = (rows) => rows.edit?.() ?? rows.clone()
    return {
      name,
      /** Gives the draft of a collection and an equal collection to `compare`. */
      withDraft: (compare) => varve.produce(of(1, 2), (draft) => void compare(draft, of(1, 2))),
      equal: [
        [of(), of()],
        [of(...many), of(...many)],
        [stored(of(1, 2)), { rows: of(1, 2) }],
        [editable(of(1, 2)), of(1, 2)],
        [varve.ImmutableVector.of({ rows: of(1) }), varve.ImmutableVector.of({ rows: of(1) })],
      ],
      unequal: [
        [of(), of(1)],
        [of(...many), of(...many.with(199, 200))],
        [stored(of(1)), stored(of(2))],
        [of(1), [...of(1)]],
        [of(), name === 'List' ? varve.ImmutableSet.of() : varve.List.of()],
        [varve.ImmutableVector.of({ rows: of(1) }), varve.ImmutableVector.of({ rows: of(2) })],
        ...(SORTED.test(name) ? [] : [[of(1, 2), of(2, 1)]]),
      ],
      /** The report of a failure has to show 4711 and 4712. */
      printed: [stored(of(4711)).rows, of(4712)],
    }
  })
