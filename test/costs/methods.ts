// What each method costs, as docs/collections.md says. A row is named for the methods that it tries,
// and then after a colon for the case. It holds the time, the change that follows, and the call.
//
// A call gets the collection or its draft, and: `n`, the size; `mid`, a key in the middle; `counted`,
// to wrap a callback; `before`, the snapshot; `build`, to make another; and `compare`, its order.
import { ImmutableMap, ImmutableSet, ImmutableVector, List, SortedMap, SortedSet } from 'varve'

export const row = (id) => ({ id, done: false })
const upTo = (count) => Array.from({ length: count }, (_, id) => id)
const byId = (a, b) => a.id - b.id
const finish = (id) => (item) => (item.id === id ? { ...item, done: true } : item)
const drain = (items) => [...items].length

/** O(1) or O(log n), with a few steps for each argument. */
export const LOG = 'log'
export const LINEAR = 'linear'
/** O(n log n). */
export const SORT = 'sort'
const onDraft = (snapshot, draft) => ({ snapshot, draft })

/** The result is not stored. */
export const READ = 'read'
/** The result is the collection itself. */
export const NOTHING = 'nothing'
/** An entry or two differ. */
export const FEW = 'few'
/** As `FEW`, but the entries before the change, or all, are in new nodes. */
export const FEW_UNSHARED = 'few, unshared'
/** Many entries go, and the rest stay in their nodes. */
export const CUT = 'cut'
/** The same rows, in another order. */
export const REORDER = 'reorder'

const everyCollection = {
  'size isEmpty': [LOG, READ, (c) => [c.size, c.isEmpty()]],
  empty: [LOG, READ, (c) => c.constructor.empty()],
  of: [LINEAR, READ, (c, { before }) => c.constructor.of(...before)],
  'snapshot clone': [LOG, NOTHING, (c) => c.snapshot().clone()],
  edit: [LOG, READ, (c) => c.edit().snapshot()],
  'Symbol.iterator keys values entries: the first item': [
    LOG,
    READ,
    (c) => [c[Symbol.iterator](), c.keys(), c.values(), c.entries()].map((items) => items.next()),
  ],
  'Symbol.iterator': [LINEAR, READ, drain],
  from: [LINEAR, READ, (_, { n, build }) => build(n)],
  forEach: [LINEAR, READ, (c, { counted }) => c.forEach(counted(() => {}))],
  'toArray toJSON': [LINEAR, READ, (c) => c.toJSON()],
  equals: [LINEAR, READ, (c, { n, build }) => c.equals(build(n))],
  'equals: with shared nodes': [LOG, READ, (c, { before }) => c.equals(before)],
  'filter: all pass': [LINEAR, NOTHING, (c, { counted }) => c.filter(counted(() => true))],
  clear: [LOG, CUT, (c) => c.clear()],
}

const everySequence = {
  ...everyCollection,
  'indexOf includes': [LINEAR, READ, (c) => [c.indexOf(row(0)), c.includes(row(0))]],
  find: [LINEAR, READ, (c, { counted }) => c.find(counted(() => false))],
  findIndex: [LINEAR, READ, (c, { counted }) => c.findIndex(counted(() => false))],
  some: [LINEAR, READ, (c, { counted }) => c.some(counted(() => false))],
  every: [LINEAR, READ, (c, { counted }) => c.every(counted(() => true))],
  'find some: an early match': [LOG, READ, (c) => [c.find(Boolean), c.some(Boolean)]],
  reduce: [LINEAR, READ, (c, { counted }) => c.reduce(counted(Number), 0)],
  'join: as text': [LINEAR, READ, (c) => c.join()],
  'concat: nothing': [LOG, NOTHING, (c) => c.concat([])],
  'map: no row changes': [LINEAR, NOTHING, (c, { counted }) => c.map(counted(finish(-1)))],
  reverse: [LINEAR, REORDER, (c) => c.reverse()],
}

const vector = {
  ...everySequence,
  'get at first last': [LOG, READ, (c, { mid }) => [c.get(mid), c.at(-9), c.first(), c.last()]],
  lastIndexOf: [LINEAR, READ, (c) => c.lastIndexOf(row(0))],
  findLast: [LINEAR, READ, (c, { counted }) => c.findLast(counted(() => false))],
  findLastIndex: [LINEAR, READ, (c, { counted }) => c.findLastIndex(counted(() => false))],
  'from: a vector': [LOG, READ, (c) => ImmutableVector.from(c)],
  'from: a vector, then push': [LOG, FEW, (c) => ImmutableVector.from(c).push(row(-1))],
  'from: its own items': [
    LINEAR,
    onDraft(FEW_UNSHARED, FEW),
    (c) => ImmutableVector.from([row(-1), ...c]),
  ],
  push: [LOG, FEW, (c) => c.push(row(-1))],
  pop: [LOG, FEW, (c) => c.pop()],
  unshift: [LOG, FEW, (c) => c.unshift(row(-1))],
  shift: [LOG, FEW, (c) => c.shift()],
  insert: [LOG, FEW, (c, { mid }) => c.insert(mid, row(-1))],
  remove: [LOG, FEW, (c, { mid }) => c.remove(mid)],
  'remove: after a loop': [LINEAR, FEW, (c, { mid }) => (drain(c), c.remove(mid))],
  'remove: after a loop over indexes': [
    LINEAR,
    FEW,
    (c, { n, mid }) => (upTo(n).map((at) => c.get(at)), c.remove(mid)),
  ],
  replace: [LOG, FEW, (c, { mid }) => c.replace(mid, row(-1))],
  'replace: the same row': [LOG, NOTHING, (c, { mid }) => c.replace(mid, c.get(mid))],
  update: [LOG, FEW, (c, { mid, counted }) => c.update(mid, counted(finish(mid)))],
  'update: the same row': [LOG, NOTHING, (c, { mid }) => c.update(mid, finish(-1))],
  with: [LOG, FEW, (c, { mid }) => c.with(mid, row(-1))],
  'with: the same row': [LOG, NOTHING, (c, { mid }) => c.with(mid, c.get(mid))],
  splice: [LOG, FEW, (c, { mid }) => c.splice(mid, 2, row(-1))],
  'splice: the same row': [LOG, NOTHING, (c, { mid }) => c.splice(mid, 1, c.get(mid))],
  'splice: half': [LOG, CUT, (c, { mid }) => c.splice(9, mid)],
  toSpliced: [LOG, FEW, (c, { mid }) => c.toSpliced(mid, 2, row(-1))],
  'toSpliced: nothing': [LOG, NOTHING, (c, { mid }) => c.toSpliced(mid, 0)],
  'toSpliced: the same row': [LOG, NOTHING, (c, { mid }) => c.toSpliced(mid, 1, c.get(mid))],
  append: [LOG, FEW, (c) => c.append([row(-1)])],
  'append: nothing': [LOG, NOTHING, (c) => c.append([])],
  'append: a long vector': [LOG, FEW, (c, { before }) => c.truncate(40).append(before.slice(41))],
  concat: [LOG, FEW, (c) => c.concat(row(-1))],
  'concat: to a page': [LOG, FEW, (c) => ImmutableVector.of(row(-1)).concat(c)],
  'slice join': [LOG, FEW, (c, { mid }) => c.slice(0, mid).join(c.slice(mid + 1))],
  'slice range: all': [LOG, NOTHING, (c) => c.slice().range(0)],
  'range: half': [LOG, CUT, (c, { mid }) => c.range(9, mid)],
  truncate: [LOG, FEW, (c, { n }) => c.truncate(n - 1)],
  'truncate: nothing': [LOG, NOTHING, (c, { n }) => c.truncate(n)],
  move: [LOG, FEW, (c, { n }) => c.move(3, n - 40)],
  swap: [LOG, FEW, (c, { n }) => c.swap(3, n - 40)],
  'move swap: in place': [LOG, NOTHING, (c, { mid }) => c.move(mid, mid).swap(mid, mid)],
  map: [LINEAR, FEW, (c, { mid, counted }) => c.map(counted(finish(mid)))],
  'map filter sort: chained': [
    LINEAR,
    FEW,
    (c, { mid }) =>
      c
        .map(finish(mid))
        .filter(({ id }) => id)
        .sort(byId),
  ],
  filter: [LINEAR, FEW, (c, { mid, counted }) => c.filter(counted(({ id }) => id !== mid))],
  'filter: all pass, after a read': [LINEAR, NOTHING, (c) => (c.get(5), c.filter(Boolean))],
  'filter: after a loop': [
    LINEAR,
    FEW,
    (c, { mid }) => (drain(c), c.filter(({ id }) => id !== mid)),
  ],
  retain: [LINEAR, FEW, (c, { mid, counted }) => c.retain(counted(({ id }) => id !== mid))],
  'retain: all pass': [LINEAR, NOTHING, (c) => c.retain(Boolean)],
  flatMap: [
    LINEAR,
    FEW,
    (c, { counted }) => c.flatMap(counted((r) => (r.id === 9 ? [r, row(-1)] : r))),
  ],
  'flatMap: no row changes': [LINEAR, NOTHING, (c) => c.flatMap((item) => [item])],
  sort: [SORT, REORDER, (c, { counted }) => c.sort(counted((a, b) => (a.id % 97) - (b.id % 97)))],
  'sort: sorted already': [LINEAR, NOTHING, (c, { counted }) => c.sort(counted(byId))],
  'sort: after a push': [LINEAR, FEW, (c, { counted }) => c.push(row(9.5)).sort(counted(byId))],
  'toSorted: sorted already': [LINEAR, NOTHING, (c, { counted }) => c.toSorted(counted(byId))],
  'toSorted: after an edit': [LINEAR, FEW, (c, { n }) => c.replace(9, row(n - 9.5)).toSorted(byId)],
  toSorted: [SORT, REORDER, (c, { counted }) => c.toSorted(counted((a, b) => b.id - a.id))],
  toReversed: [LINEAR, REORDER, (c) => c.toReversed()],
  'clear append: its own items': [
    LINEAR,
    onDraft(FEW_UNSHARED, FEW),
    (c) => {
      const [, ...rest] = c
      return c.clear().append(rest)
    },
  ],
}

const list = {
  ...everySequence,
  'head get: at the front': [LOG, READ, (c) => [c.head(), c.get(0), c.get(1)]],
  'get at': [LINEAR, READ, (c, { mid }) => [c.at(-1), c.get(mid)]],
  'get: each index in turn': [LINEAR, READ, (c, { n }) => upTo(n).map((at) => c.get(at))],
  'from: a list': [onDraft(LOG, LINEAR), NOTHING, (c) => List.from(c)],
  pushFront: [LOG, FEW, (c) => c.pushFront(row(-1))],
  'pushFront: after a loop': [LINEAR, FEW, (c) => (drain(c), c.pushFront(row(-1)))],
  popFront: [LOG, FEW, (c) => c.popFront()],
  tail: [LOG, FEW, (c) => c.tail()],
  concat: [LINEAR, FEW_UNSHARED, (c) => c.concat(row(-1))],
  'concat: to a page': [onDraft(LOG, LINEAR), FEW, (c) => List.of(row(-1)).concat(c)],
  'map: near the front': [LINEAR, FEW, (c, { counted }) => c.map(counted(finish(3)))],
  map: [LINEAR, FEW_UNSHARED, (c, { mid }) => c.map(finish(mid))],
  'filter: near the front': [
    LINEAR,
    FEW,
    (c, { counted }) => c.filter(counted(({ id }) => id !== 3)),
  ],
}

const everyKeyed = {
  ...everyCollection,
  'has rank': [LOG, READ, (c, { mid }) => [c.has(mid), c.rank(mid)]],
  'select first last': [LOG, READ, (c, { mid }) => [c.select(mid), c.first(), c.last()]],
  delete: [LOG, FEW, (c, { mid }) => c.delete(mid)],
  'delete: a missing key': [LOG, NOTHING, (c) => c.delete(-1)],
  'delete: after a loop': [LINEAR, FEW, (c, { mid }) => (drain(c), c.delete(mid))],
  'retain: all pass': [LINEAR, NOTHING, (c, { counted }) => c.retain(counted(() => true))],
}

const everyMap = {
  ...everyKeyed,
  get: [LOG, READ, (c, { mid }) => c.get(mid)],
  'from: a map': [
    onDraft(LOG, LINEAR),
    NOTHING,
    (c, { compare }) => c.constructor.from(c, compare),
  ],
  set: [LOG, FEW, (c, { mid }) => c.set(mid, row(-2)).set(-1, row(-1))],
  'set: the same row': [LOG, NOTHING, (c, { mid }) => c.set(mid, c.get(mid))],
  update: [LOG, FEW, (c, { mid, counted }) => c.update(mid, counted(finish(mid)))],
  'update: the same row': [LOG, NOTHING, (c, { mid }) => c.update(mid, finish(-1))],
  merge: [LOG, FEW, (c, { mid }) => c.merge([[mid, row(-2)]], [[-1, row(-1)]])],
  'merge: the same row': [LOG, NOTHING, (c, { mid }) => c.merge([[mid, c.get(mid)]])],
  'merge: a version of itself': [SORT, FEW, (c, { before }) => c.merge(before.set(-1, row(-1)))],
  map: [LINEAR, FEW, (c, { mid, counted }) => c.map(counted(finish(mid)))],
  'map: no row changes': [LINEAR, NOTHING, (c) => c.map(finish(-1))],
  'map filter: chained': [LINEAR, FEW, (c, { mid }) => c.map(finish(mid)).filter(({ id }) => id)],
  filter: [LINEAR, FEW, (c, { mid, counted }) => c.filter(counted(({ id }) => id !== mid))],
  'filter: all pass, after a read': [LINEAR, NOTHING, (c) => (c.get(5), c.filter(Boolean))],
  retain: [LINEAR, FEW, (c, { mid, counted }) => c.retain(counted(({ id }) => id !== mid))],
  'clear merge: its own entries': [
    LINEAR,
    FEW_UNSHARED,
    (c) => {
      const [, ...rest] = c
      return c.clear().merge(rest)
    },
  ],
}

const everySet = {
  ...everyKeyed,
  'from: a set': [LOG, NOTHING, (c, { compare }) => c.constructor.from(c, compare)],
  add: [LOG, FEW, (c) => c.add(-1)],
  'add: a member': [LOG, NOTHING, (c, { mid }) => c.add(mid)],
  filter: [LINEAR, FEW, (c, { mid, counted }) => c.filter(counted((id) => id !== mid))],
  retain: [LINEAR, FEW, (c, { mid, counted }) => c.retain(counted((id) => id !== mid))],
  union: [LOG, FEW, (c, { mid }) => c.union([mid, -1])],
  'union: members': [LOG, NOTHING, (c, { build }) => c.union(build(3))],
  'union: of a small set with it': [LOG, FEW, (c, { build }) => build(3).add(-1).union(c)],
  'union: a version of itself': [SORT, FEW, (c, { before }) => c.union(before.add(-1))],
  difference: [LOG, FEW, (c, { mid }) => c.difference([mid, -1])],
  'difference: no member': [LOG, NOTHING, (c) => c.difference(new Set([-1]))],
  symmetricDifference: [LOG, FEW, (c, { mid }) => c.symmetricDifference([mid, -1])],
  'intersection: a small set': [LOG, CUT, (c, { build }) => c.intersection(build(3))],
  'intersection: itself': [SORT, NOTHING, (c, { before }) => c.intersection(before)],
  'intersection: a version of itself': [
    SORT,
    FEW,
    (c, { before, mid }) => c.intersection(before.delete(mid)),
  ],
  'intersection difference: of a small set with it': [
    LOG,
    READ,
    (c, { build }) => [build(3).intersection(c), build(3).difference(c)],
  ],
  isSubsetOf: [LOG, READ, (c, { build }) => [c.isSubsetOf(build(3)), build(3).isSubsetOf(c)]],
  isSupersetOf: [LOG, READ, (c, { build }) => [c.isSupersetOf([1]), build(3).isSupersetOf(c)]],
  isDisjointFrom: [
    LOG,
    READ,
    (c, { build }) => [c.isDisjointFrom([-1]), build(3).isDisjointFrom(c)],
  ],
  'clear union: its own members': [
    LINEAR,
    FEW_UNSHARED,
    (c) => {
      const [, ...rest] = c
      return c.clear().union(rest)
    },
  ],
}

const everyHashed = {
  move: [LOG, FEW, (c, { n }) => c.move(3, n - 40)],
  'move: in place': [LOG, NOTHING, (c, { mid }) => c.move(mid, mid)],
}

const everySorted = {
  'reversed: the first item': [LOG, READ, (c) => c.reversed().next()],
  range: [LOG, FEW, (c) => c.range({ gt: 0 })],
  'range: all': [LOG, NOTHING, (c) => c.range({ gte: 0 })],
  split: [LOG, CUT, (c, { mid }) => c.split(mid)[1]],
}

const pairs = (size) => upTo(size).map((id) => [id, row(id)])

export const collections = [
  { Type: ImmutableVector, items: (size) => upTo(size).map(row), methods: vector },
  { Type: List, items: (size) => upTo(size).map(row), methods: list },
  {
    Type: ImmutableMap,
    items: pairs,
    methods: {
      ...everyMap,
      ...everyHashed,
      insert: [LOG, FEW, (c, { mid }) => c.insert(mid, -1, row(-1))],
      keyBy: [
        LINEAR,
        FEW_UNSHARED,
        (c, { counted }) =>
          ImmutableMap.keyBy(
            [row(-1), ...c.values()],
            counted(({ id }) => id),
          ),
      ],
    },
  },
  {
    Type: ImmutableSet,
    items: upTo,
    methods: { ...everySet, ...everyHashed, insert: [LOG, FEW, (c, { mid }) => c.insert(mid, -1)] },
  },
  { Type: SortedMap, items: pairs, methods: { ...everyMap, ...everySorted } },
  {
    Type: SortedSet,
    items: upTo,
    methods: {
      ...everySet,
      ...everySorted,
      get: [LOG, READ, (c, { mid }) => c.get(mid)],
      truncate: [LOG, FEW, (c, { n }) => c.truncate(n - 1)],
      append: [LOG, FEW, (c, { mid }) => c.append([mid, -1])],
      'append: to a small set': [LOG, FEW, (c, { before }) => c.truncate(3).add(-1).append(before)],
    },
  },
]
