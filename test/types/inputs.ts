import { castDraft, produce } from 'varve'
import type {
  Draft,
  ImmutableMap,
  ImmutableSet,
  ImmutableVector,
  List,
  SortedMap,
  SortedSet,
  Readable,
  Store,
} from 'varve'
import type { MinStack, RotatedVec, SegVec, TinyVec } from 'varve/buffers'
import { typeOf } from './expect-type'

interface User {
  readonly tags: readonly string[]
  readonly at: readonly [number, number]
  readonly seen?: ReadonlySet<string>
  readonly friends: ReadonlyMap<string, { readonly since: readonly number[] }>
  readonly reports: ImmutableVector<User>
}

declare const user: User
declare const store: Store<{
  one: User
  array: User[]
  vector: ImmutableVector<User>
  list: List<User>
  map: ImmutableMap<string, User>
  sorted: SortedMap<string, User>
  set: ImmutableSet<User>
  buffers: [RotatedVec<User>, SegVec<User>, TinyVec<User>, MinStack<User>]
}>

store.update((d) => {
  d.vector.push(user, d.one).unshift(user).insert(0, user).replace(0, user).splice(0, 1, user)
  d.vector
    .append([user])
    .update(0, () => user)
    .get(0)!
    .tags.push('a')
  d.vector = d.vector.concat(user, [user], user.reports).with(0, user).toSpliced(0, 0, user)
  d.vector.includes(user)
  d.list.pushFront(user).concat([user])
  d.map
    .set('a', user)
    .insert(0, 'b', user)
    .update('a', (known) => known ?? user)
  d.sorted = d.sorted.set('a', user).merge([['b', user]])
  d.set.add(user)
  d.buffers[0].insert(0, user)
  d.buffers[1].extend([user])
  d.buffers[2].push(user)
  d.buffers[3].push(user)
  // @ts-expect-error a wrong type is still wrong
  d.vector.push({ ...user, tags: [1] })
  // @ts-expect-error and so is a missing field
  d.map.set('a', { tags: [] })

  // @ts-expect-error a property has one type for reading and writing
  d.one = user
  d.one = castDraft(user)
  d.array.push(castDraft(user))
  d.vector = castDraft(user.reports)
})

type Mixed = string | number
const isText = (value: unknown): value is string => typeof value === 'string'
declare const maps: [ImmutableMap<1, Mixed>, SortedMap<1, Mixed>]
declare const sets: [ImmutableSet<Mixed>, SortedSet<Mixed>]
typeOf(maps[0].filter(isText)).is<ImmutableMap<1, string>>()
typeOf(maps[1].filter(isText)).is<SortedMap<1, string>>()
typeOf(sets[0].filter(isText)).is<ImmutableSet<string>>()
typeOf(sets[1].filter(isText)).is<SortedSet<string>>()
typeOf(maps[0].filter(Boolean)).is<(typeof maps)[0]>()
typeOf(user.reports.flatMap((report) => report.tags)).is<ImmutableVector<string>>()
typeOf(user.reports.flatMap((report) => report.reports)).is<ImmutableVector<User>>()

// Types that link to themselves: with a read-only part some links away, generic, and used as JSON.
interface Folder {
  name: string
  children: Folder[]
}

interface Chain {
  next?: Chain
  owner: { address: { readonly lines: readonly string[] } }
}

interface Branch<T> {
  readonly value: T
  children: Branch<T>[]
}

type Json = string | Json[] | { [key: string]: Json }
declare const folder: Folder
declare const chain: Chain

produce(folder, (d) => {
  let last: Draft<Folder> = d
  while (last.children[0]) last = last.children[0]
  last.children.push(folder, d)
  return d satisfies Json
})
produce(chain, (d) => d.next?.next?.owner.address.lines.push('a'))

export function grow<T>(branch: Branch<T>, links: { next?: typeof links; value: T }, value: T) {
  produce(branch, (d) => d.children.push({ value, children: [] }))
  produce(links, (d) => (d.next = { value }))
}

store.subscribe((state) => state.one.tags.length, { immediate: true })
store.at('array').subscribe(() => {}, { equals: (a, b) => a.length === b.length })
// @ts-expect-error no such option
store.subscribe(() => {}, { fireImmediately: true })
store.subscribe(
  (state) => state.vector.size,
  (size) => typeOf(size).is<number>(),
)
store.subscribe((state) => state.vector.size, console.log)
const sizeOf = (state: { vector: { size: number } }) => state.vector.size
// @ts-expect-error a listener of another type
store.subscribe(sizeOf, (size: string) => size)

export const handWritten: Readable<number> = {
  get: () => 1,
  subscribe: (_first: unknown, _listener?: (value: never, previous: never) => void) => () => {},
}
