import { createStore, current, ImmutableVector, original, produce, type Draft } from 'varve'
import { typeOf } from './expect-type'

type Json = null | boolean | number | string | Json[] | { [key: string]: Json }
declare const json: Json

const document = createStore({ body: json })
document.update((d) => {
  d.body = json
  d.body = document.get().body
  d.body = { nested: [d.body, json] }
})
document.at('body').set(document.get().body)

interface Tree {
  name: string
  children: ImmutableVector<Tree>
  siblings: Tree[]
}
declare const tree: Tree

const trees = createStore(tree)
trees.update((d) => {
  d.children.get(0)?.children.push(tree, trees.get())
  d.siblings[0]?.siblings.push(current(d), original(d))
})
typeOf(trees.at('children', 0, 'siblings', 1, 'name').get()).is<string | undefined>()

type Outline = string | ImmutableVector<Outline>
declare const outline: Outline
const outlines = createStore({ outline })
outlines.update((d) => void (d.outline = ImmutableVector.of(outline, outlines.get().outline)))

export function createSlot<T>(first: T) {
  const store = createStore<{ value: T | undefined; past: T[]; all: ImmutableVector<T> }>({
    value: first,
    past: [],
    all: ImmutableVector.empty(),
  })
  return store.actions({
    put(d, value: T | undefined) {
      d.value = value
      d.past.push(first)
      d.all.push(first)
    },
  })
}

export function rename<T extends { name: string }>(items: T[], item: T) {
  return produce(items, (d) => {
    d.push(item)
    return d[0]?.name.length
  })
}

interface Frozen {
  readonly point: { readonly x: number }
  readonly names: readonly string[]
}
declare const frozen: Frozen
produce(frozen, (d) => {
  d.point = frozen.point
  d.point.x = 1
  d.names.push('a')
})

const counter = createStore({ n: 0 })
// @ts-expect-error an async recipe
counter.update(async (d) => void d.n++)
// @ts-expect-error a recipe that returns a promise
produce({ n: 0 }, () => Promise.resolve())
// @ts-expect-error an async action
counter.actions({ load: async (d) => void d.n++ })
counter.update((d) => d.n++)
counter.update(() => JSON.parse('1'))
counter.update(() => {
  throw new Error('never returns')
})

const step = (d: Draft<{ n: number }>, by = 1) => void (d.n += by)
counter.update(step)
const { add, reset } = counter.actions({ add: step, reset: (d) => (d.n = 0) })
typeOf(add).is<(by?: number) => void>()
typeOf(reset).is<() => void>()
