import { ImmutableMap, ImmutableSet, ImmutableVector, SortedMap, SortedSet } from 'varve'
import { describe, expect, test } from 'vitest'
import { client, converge, outcomes, reported, sync } from './clients'

const card = (id, rest = {}) => ({ id, title: `Card ${id}`, done: false, ...rest })
const ids = (rows) => [...rows].map(({ id }) => id)
const move = (from, index, to, place = 0) => to.splice(place, 0, from.splice(index, 1)[0])
const both = (value) => [value, value]

describe('fields', () => {
  test('merge one by one, at any depth', () => {
    const start = { view: { zoom: 1, grid: { size: 8, shown: true } }, old: 1 }
    const mine = (d) => ((d.view.grid.size = 16), delete d.old)
    const theirs = (d) => ((d.view.grid.shown = false), (d.view.pan = [1, 2]))
    expect(outcomes(start, mine, theirs)).toEqual(
      both({ view: { zoom: 1, grid: { size: 16, shown: false }, pan: [1, 2] } }),
    )
  })

  test('keep one of two values for the same field', () => {
    const results = outcomes(
      { n: 0 },
      (d) => (d.n = 1),
      (d) => (d.n = 2),
    )
    expect(results).toEqual([{ n: 2 }, { n: 1 }])
  })

  test('keep what both put into a container that both made', () => {
    const add = (name) => (d) => ((d.notes ??= []).push(name, 'same'), ((d.by ??= {})[name] = 1))
    for (const { notes, by } of outcomes({}, add('a'), add('b'))) {
      expect(notes.toSorted()).toEqual(['a', 'b', 'same'])
      expect(by).toEqual({ a: 1, b: 1 })
    }
  })

  test('do not go missing when both change their kind', () => {
    const mine = [(d) => (d.x = { n: 1 }), (d) => (d.x = null)]
    const results = outcomes({ x: null }, mine, (d) => (d.x = { n: 2 }))
    expect(results.map((state) => 'x' in state)).toEqual([true, true])
  })

  test('leave a record with another id as it is', () => {
    const replace = (d) => (d.owner = { id: 'core', name: 'Core', size: 3 })
    const start = { owner: { id: 'web', name: 'Web', size: 3 } }
    expect(outcomes(start, replace, (d) => (d.owner.size = 9))).toEqual(
      both({ owner: { id: 'core', name: 'Core', size: 3 } }),
    )
  })

  test('keep the size of a point and of a board', () => {
    const put = (x, y) => (d) => ((d.at = [x, y]), (d.made = [x, y]))
    for (const { at, made } of outcomes({ at: [1, 2] }, put(2, 3), put(2, 4))) {
      expect([at.length, made.length]).toEqual([2, 2])
    }
    const start = { cells: ['x', '', '', 'o', '', ''] }
    const mine = (d) => ((d.cells[0] = ''), (d.cells[1] = 'x'))
    const theirs = (d) => ((d.cells[3] = ''), (d.cells[5] = 'o'))
    expect(outcomes(start, mine, theirs)).toEqual(both({ cells: ['', 'x', '', '', '', 'o'] }))
  })
})

describe.each([
  ['an array', (rows) => rows],
  ['a vector', (rows) => ImmutableVector.from(rows)],
])('rows in %s', (_, list) => {
  const start = { todo: list([1, 2, 3, 4].map((id) => card(id))), doing: list([]), done: list([]) }
  const lists = (mine, theirs) =>
    outcomes(start, mine, theirs).map((state) => Object.values(state).map((rows) => [...rows]))
  const rename = (d) => (d.todo.at(0).title = 'Renamed')
  const carry =
    (name, place = 0) =>
    (d) => {
      const rows = [...d.todo]
      const target = name === 'todo' ? rows : [...d[name]]
      move(rows, 0, target, place)
      Object.assign(d, { todo: list(rows), [name]: list(target) })
    }
  const remove = (d) => (d.todo = list([...d.todo].slice(1)))

  test('take an edit along as they move', () => {
    const renamed = card(1, { title: 'Renamed' })
    expect(lists(carry('todo', 2), rename)).toEqual(
      both([[card(2), card(3), renamed, card(4)], [], []]),
    )
    expect(lists(carry('done'), rename)).toEqual(both([[card(2), card(3), card(4)], [], [renamed]]))
  })

  test('end in one place when both move them', () => {
    const places = (mine, theirs) => lists(mine, theirs).map((state) => state.map(ids).join('|'))
    expect(places(carry('todo', 2), carry('todo', 3))).toEqual(['2,3,4,1||', '2,3,1,4||'])
    expect(places(carry('doing'), carry('done'))).toEqual(['2,3,4||1', '2,3,4|1|'])
    const cutAndPaste = (name) => [remove, (d) => d[name].push(card(1))]
    expect(places(cutAndPaste('doing'), cutAndPaste('done'))).toEqual(['2,3,4||1', '2,3,4|1|'])
  })

  test('stay where one moves them, while the other swaps them with a neighbour or sorts', () => {
    const reverse = (d) => (d.todo = list([...d.todo].reverse()))
    for (const index of [0, 1]) {
      const finish = (d) => {
        d.done.push(d.todo.at(index))
        d.todo = list([...d.todo].toSpliced(index, 1))
      }
      const [finished, other] = [index + 1, 2 - index]
      const places = (mine) => lists(mine, finish).map((state) => state.map(ids))
      expect(places(carry('todo', 1))).toEqual(both([[other, 3, 4], [], [finished]]))
      expect(places(reverse)).toEqual(both([[4, 3, other], [], [finished]]))
    }
  })

  test('stay removed beside an edit, a move or another removal', () => {
    for (const other of [rename, carry('todo', 2), carry('done'), remove]) {
      expect(lists(remove, other)).toEqual(both([[card(2), card(3), card(4)], [], []]))
    }
  })

  test('are one row when both add one id', () => {
    const add = (rest) => (d) => d.done.push(card(9, rest))
    for (const [, , done] of lists(add({ due: 1 }), add({ tags: ['a'] }))) {
      expect(done).toEqual([card(9, { due: 1, tags: ['a'] })])
    }
  })
})

describe('rows', () => {
  test('with no id take an edit along as others come, go and move', () => {
    const start = { rows: ['a', 'b', 'c'].map((name) => ({ name, n: 0 })), other: [] }
    const mine = (d) => (d.rows.unshift({ name: 'new', n: 0 }), move(d.rows, 3, d.other))
    const theirs = (d) => ((d.rows[1].n = 1), (d.rows[2].n = 2), d.rows.shift())
    expect(outcomes(start, mine, theirs)).toEqual(
      both({
        rows: [
          { name: 'new', n: 0 },
          { name: 'b', n: 1 },
        ],
        other: [{ name: 'c', n: 2 }],
      }),
    )
  })

  test('that are bare ids are not doubled by two moves', () => {
    const start = { todo: ['a', 'b'], doing: [], done: [] }
    const results = outcomes(
      start,
      (d) => move(d.todo, 0, d.doing),
      (d) => move(d.todo, 0, d.done),
    )
    expect(results.map((state) => Object.values(state).join('|'))).toEqual(['b||a', 'b|a|'])
  })

  test('follow the rowId of the store', () => {
    const start = {
      rows: [
        { key: 'a', title: 'A', n: 0 },
        { key: 'b', title: 'B', n: 0 },
      ],
    }
    const mine = (d) => (d.rows = [d.rows[1], { ...d.rows[0], title: 'Z' }])
    const [state] = outcomes(start, mine, (d) => (d.rows[0].n = 1), { rowId: (row) => row.key })
    expect(state.rows[1]).toEqual({ key: 'a', title: 'Z', n: 1 })
  })

  test('take an edit along from one table to another', () => {
    const start = { open: ImmutableMap.keyBy([card(1), card(2)], (row) => row.id), closed: {} }
    const close = (d) => ((d.closed[1] = d.open.get(1)), d.open.delete(1))
    for (const { open, closed } of outcomes(start, close, (d) => (d.open.get(1).done = true))) {
      expect([[...open.keys()], closed]).toEqual([[2], { 1: card(1, { done: true }) }])
    }
  })

  test('take an edit along into a new group, and out of one that goes', () => {
    const group = (d) => (d.rows = [{ id: 'g', rows: d.rows }])
    const [grouped] = outcomes({ rows: [card(1)] }, group, (d) => (d.rows[0].done = true))
    expect(grouped).toEqual({ rows: [{ id: 'g', rows: [card(1, { done: true })] }] })
    const edit = (d) => (d.rows[0].rows[0].title = 'Kept')
    expect(outcomes(grouped, (d) => (d.rows = d.rows[0].rows), edit)).toEqual(
      both({ rows: [card(1, { done: true, title: 'Kept' })] }),
    )
  })

  test('of two tables that count their ids from one are not taken for each other', () => {
    const start = { teams: [{ id: 1, name: 'Web', size: 3 }], cards: [] }
    const mine = (d) => (d.teams.pop(), d.cards.push(card(1)))
    expect(outcomes(start, mine, (d) => (d.teams[0].size = 4))).toEqual(
      both({ teams: [], cards: [card(1)] }),
    )
  })

  test('that each client moves into the other are both kept', () => {
    const start = {
      nodes: [
        { id: 'a', nodes: [] },
        { id: 'b', nodes: [] },
      ],
    }
    const nest = (index) => (d) => move(d.nodes, index, d.nodes[1 - index].nodes)
    const nested = { nodes: [{ id: 'a', nodes: [{ id: 'b', nodes: [] }] }] }
    expect(outcomes(start, nest(0), nest(1))).toEqual(both(nested))
  })

  test('with one id twice stay two', () => {
    const [a, b] = [client({ rows: [card(1)] }), client({ rows: [card(1)] })]
    a.update((d) => void d.rows.push(card(1, { done: true })))
    expect(converge(a, b).rows).toEqual([card(1), card(1, { done: true })])
  })
})

describe('maps and sets', () => {
  test.each([Map, ImmutableMap, SortedMap].map((type) => [type.name, type]))(
    '%s merges by key',
    (_, type) => {
      const entries = [
        ['a', { n: 0, m: 0 }],
        ['b', { n: 0 }],
      ]
      const start = { map: type === Map ? new Map(entries) : type.from(entries) }
      const mine = (d) => ((d.map.get('a').n = 1), d.map.set('c', { n: 3 }))
      const theirs = (d) => ((d.map.get('a').m = 2), d.map.delete('b'), d.map.set('d', { n: 4 }))
      for (const { map } of outcomes(start, mine, theirs)) {
        expect(map).toBeInstanceOf(type)
        expect(Object.fromEntries(map)).toEqual({ a: { n: 1, m: 2 }, c: { n: 3 }, d: { n: 4 } })
      }
    },
  )

  test.each([Set, ImmutableSet, SortedSet].map((type) => [type.name, type]))(
    '%s merges by member',
    (_, type) => {
      const start = { set: type === Set ? new Set([1, 2]) : type.of(1, 2) }
      const mine = (d) => (d.set.add(3), d.set.add(5))
      for (const { set } of outcomes(
        start,
        mine,
        (d) => (d.set.delete(1), d.set.add(4), d.set.add(5)),
      )) {
        expect(set).toBeInstanceOf(type)
        expect([...set].sort()).toEqual([2, 3, 4, 5])
      }
    },
  )

  test('a move in a table keeps an edit', () => {
    const start = { rows: ImmutableMap.keyBy([card(1), card(2), card(3)], (row) => row.id) }
    for (const { rows } of outcomes(
      start,
      (d) => d.rows.move(3, 0),
      (d) => (d.rows.get(3).done = true),
    )) {
      expect([...rows.values()]).toEqual([card(3, { done: true }), card(1), card(2)])
    }
  })

  test('keys can be dates and tuples', () => {
    const start = { days: SortedMap.of([new Date(1), { n: 0, m: 0 }]), cells: SortedSet.of([0, 0]) }
    const edit = (field, x) => (d) => ((d.days.get(new Date(1))[field] = x), d.cells.add([x, 0]))
    for (const { days, cells } of outcomes(start, edit('n', 1), edit('m', 2))) {
      expect([...days]).toEqual([[new Date(1), { n: 1, m: 2 }]])
      expect([...cells].join('|')).toBe('0,0|1,0|2,0')
    }
  })

  test('a sorted set takes a new version of a member that has an id', () => {
    const orders = { byScore: (a, b) => a.score - b.score }
    const start = { top: SortedSet.from([{ id: 1, score: 1 }], orders.byScore) }
    const raise = (d) => (d.top.clear(), d.top.add({ id: 1, score: 2 }))
    expect([...outcomes(start, raise, [], { orders })[0].top]).toEqual([{ id: 1, score: 2 }])
  })

  test('of two keys that a comparator takes for one, all show the same and report it', async () => {
    const orders = { anyCase: (a, b) => a.toLowerCase().localeCompare(b.toLowerCase()) }
    const [a, b] = [0, 1].map(() => client({ map: SortedMap.empty(orders.anyCase) }, { orders }))
    a.update((d) => void d.map.set('key', 1))
    b.update((d) => void d.map.set('KEY', 2))
    sync(a, b)
    expect(await reported(a)).toEqual(['conflict'])
    b.update((d) => void d.map.set('other', 3))
    expect(converge(a, b).map.size).toBe(2)
  })
})

describe('text', () => {
  const text = [
    ['cards', '*', 'notes'],
    ['done', '*', 'notes'],
  ]
  const start = { cards: [card(1, { notes: 'one two three' })], done: [] }
  const write = (notes) => (d) => (d.cards.at(-1).notes = notes)
  const merged = (mine, theirs) =>
    outcomes(start, mine, theirs, { text }).map(
      ({ cards, done }) => (done[0] ?? cards.at(-1)).notes,
    )

  test('merges by character', () => {
    expect(merged(write('one 2 three'), write('zero one two threes'))).toEqual(
      both('zero one 2 threes'),
    )
  })

  test('keeps an edit between two changes of one write', () => {
    expect(merged(write('1 two 3'), write('one twelve three'))).toEqual(both('1 twelve 3'))
  })

  test('follows its row', () => {
    const mine = [(d) => move(d.cards, 0, d.done), (d) => (d.done[0].notes += '!')]
    expect(merged(mine, write('One two three'))).toEqual(both('One two three!'))
  })

  test('merges in a row that was added later, and in a field that was null', () => {
    const [a, b] = [client(start, { text }), client(start, { text })]
    a.update((d) => void d.cards.push(card(2, { notes: '' }), card(3, { notes: null })))
    a.update((d) => void (d.cards[2].notes = '-'))
    sync(a, b)
    a.update((d) => void ((d.cards[1].notes = 'a'), (d.cards[2].notes = 'a-')))
    b.update((d) => void ((d.cards[1].notes = 'b'), (d.cards[2].notes = '-b')))
    expect(
      converge(a, b)
        .cards.slice(1)
        .map(({ notes }) => notes),
    ).toEqual(['ab', 'a-b'])
  })

  test('never splits an emoji, and shares half of one whole', () => {
    const emoji = { notes: '😀' }
    const edit = (notes) => (d) => (d.notes = notes)
    const options = { text: [['notes']] }
    expect(outcomes(emoji, edit('😁'), edit('😀!'), options)).toEqual(both({ notes: '😁!' }))
    expect(outcomes(emoji, edit('\ud83d'), [], options)).toEqual(both({ notes: '\ud83d' }))
  })

  test('is not how other strings merge', () => {
    const title = (title) => (d) => (d.cards[0].title = title)
    const results = outcomes(start, title('Card 1a'), title('bCard 1'), { text })
    expect(results.map(({ cards }) => cards[0].title)).toEqual(['bCard 1', 'Card 1a'])
  })
})
