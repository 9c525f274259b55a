import {
  createStore,
  ImmutableMap,
  ImmutableSet,
  ImmutableVector,
  List,
  produce,
  SortedMap,
} from 'varve'
import type { Snapshot } from 'varve'
import { RotatedVec } from 'varve/buffers'
import { typeOf } from './expect-type'

interface Row {
  id: number
  tags: string[]
  at: [number, number]
}

const row: Row = { id: 1, tags: [], at: [0, 0] }
const store = createStore({
  row,
  rows: ImmutableVector.of(row),
  maybe: null as ImmutableVector<Row> | null,
  list: List.of(row),
  byId: ImmutableMap.empty<string, Row>(),
  sorted: SortedMap.empty<number, Row>(),
  ids: ImmutableSet.empty<number>(),
  buffer: RotatedVec.of(row),
  array: [row],
  map: new Map<string, Row>(),
  set: new Set<Row>(),
  when: new Date(),
})
const state = store.get()

// @ts-expect-error a field
state.row.id = 2
// @ts-expect-error an array's item
state.array[0] = row
// @ts-expect-error an array's method
state.row.tags.push('a')
// @ts-expect-error an array's sort
state.array.sort()
// @ts-expect-error a tuple
state.row.at[0] = 1
// @ts-expect-error a tuple's method
state.row.at.pop()
// @ts-expect-error a native Map
state.map.set('a', row)
// @ts-expect-error a native Set
state.set.clear()
// @ts-expect-error a vector's item
state.rows.get(0)!.id = 2
// @ts-expect-error a list's item
state.list.head()!.id = 2
// @ts-expect-error a map's value
state.byId.get('a')!.tags.push('a')
// @ts-expect-error a sorted map's value
state.sorted.get(1)!.id = 2
// @ts-expect-error a buffer's item
state.buffer.get(0)!.id = 2

typeOf(state.rows).is<ImmutableVector<Snapshot<Row>>>()
typeOf(state.when).is<Date>()
typeOf(state.row.at[1]).is<number>()
typeOf(state.row.tags.map((tag) => tag.length)).is<number[]>()

// Every part of a snapshot goes back into a draft, or into a store, with no cast.
store.update((d) => {
  d.rows = ImmutableVector.of(row)
  d.rows = d.rows.filter((each) => each.id > 0)
  Object.assign(d, state)
  d.row = state.row
  d.rows = state.rows
  d.maybe = state.maybe ?? d.rows
  d.list = state.list
  d.byId = state.byId
  d.sorted = state.sorted
  d.ids = state.ids
  d.buffer = state.buffer
  d.array = state.array
  d.map = state.map
  d.set = state.set
  d.rows.push(state.row).get(0)?.tags.push('a')
  // @ts-expect-error a wrong type is still wrong
  d.rows = ImmutableVector.of('a')
})
store.set(state)
store.set({ ...state, row })

// A draft of a snapshot is writable again.
const next = produce(state, (d) => {
  d.row.at[0] = 1
  d.rows.get(0)!.id = 2
  d.byId.get('a')?.tags.push('a')
  d.map.set('a', state.row)
  d.set.add(row)
})
typeOf(next).is<typeof state>()
