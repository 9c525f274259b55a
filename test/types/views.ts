import {
  createStore,
  deferred,
  derive,
  flatten,
  view,
  type ImmutableMap,
  type ImmutableVector,
  type Readable,
  type Snapshot,
  type SortedMap,
  type SortRule,
} from 'varve'
import { typeOf } from './expect-type'

type Issue = Snapshot<{
  readonly id: string
  readonly title: string
  readonly owner: number | null
  readonly rank: number
  readonly tags: readonly string[]
}>
type User = Snapshot<{ name: string }>

declare const state: {
  issues: ImmutableMap<string, Issue>
  users: ImmutableMap<number, User>
  cells: SortedMap<readonly [number, number], string>
  search: string
  user: number | null
  start: number
  end?: number
  order: SortRule<Issue>[]
}
const store = createStore(state)
const issues = view(store.at('issues'))
const collator = new Intl.Collator()

const shown = issues
  .join(
    store.at('users'),
    (issue) => issue.owner,
    (issue, user, id) => ({ id, title: issue.title, rank: issue.rank, name: user?.name }),
  )
  .sortBy([
    { key: (row) => row.name, compare: collator.compare },
    { key: (row) => row.rank, descending: true },
  ])
  .filter([store.at('search'), store.at('start')], (row, [text, start]) => {
    typeOf(text).is<string>()
    typeOf(start).is<number>()
    return row.title.includes(text)
  })
  .slice(store.at('start'), store.at('end'))
type Shown = { id: string; title: string; rank: number; name: string | undefined }
typeOf(shown.get()).is<ImmutableVector<Shown>>()
typeOf(shown.at(0).get()).is<Shown | undefined>()
typeOf(shown.indexOf(store.at('search')).get()).is<number>()

const lengths = issues.map(store.at('start'), (issue, start, id) => issue.rank + start + id.length)
typeOf(lengths.slice(0, 9).get()).is<ImmutableMap<string, number>>()
typeOf(issues.flatMap((issue) => issue.tags).get()).is<ImmutableVector<string>>()
typeOf(issues.keyBy((issue) => issue.rank).get()).is<ImmutableMap<number, Issue>>()

const owners = issues.map((issue) => issue.owner)
const known = owners.filter(store.at('start'), (owner, least): owner is number => owner! > least)
typeOf(known.get()).is<ImmutableMap<string, number>>()

const chosen = issues.groupBy((issue) => issue.owner).at(store.at('user'))
typeOf(chosen.get()).is<ImmutableVector<Issue> | undefined>()
typeOf(view(chosen).slice(0, 9).get()).is<ImmutableVector<Issue> | undefined>()
view(store.at('cells')).at([store.at('start'), store.at('start')])
view(store.at('cells')).at([1, 2])

const all = issues.sortBy([])
issues.sortBy(store.at('order'))
issues.sortBy(
  derive([store.at('search')], (text) => (text ? [{ key: (issue: Issue) => issue.rank }] : [])),
)
issues.sortBy((issue) => issue.title, { compare: collator.compare, descending: true })
issues.sortBy((issue) => issue.tags, { compare: (a, b) => a.length - b.length })
issues.sortBy([{ key: (issue) => issue.tags, compare: (a, b) => a.length - b.length }])
issues.join(
  issues.keyBy((issue) => issue.rank),
  (issue) => issue.rank + 1,
  (_, next) => typeOf(next).is<Issue | undefined>(),
)

declare const descending: boolean | undefined
declare const tab: Readable<'open' | 'done' | 'all'>
issues.sortBy((issue) => issue.rank, { descending })
issues.groupBy((issue) => (issue.rank ? 'open' : 'done')).at(tab)
view(store.at('cells')).at([1, store.at('start')])
issues.sortBy([
  { key: (issue) => issue.title, compare: (a) => (typeOf(a).is<string>(), 0) },
  // @ts-expect-error the keys are numbers
  { key: (issue) => issue.rank, compare: (a, b) => a.length - b },
])

const either = flatten(derive([store.at('user')], (user) => (user ? chosen : all)))
typeOf(either.get()).is<ImmutableVector<Issue> | undefined>()
typeOf(flatten(derive([store], (state) => (state.user ? all.count() : null))).get()).is<
  number | undefined
>()

const title = (issue: Issue) => issue.title
// @ts-expect-error the users' keys are numbers
issues.join(store.at('users'), title, () => 0)
// @ts-expect-error a vector is no table
issues.join(all, () => 0, title)
// @ts-expect-error the comparator takes strings
issues.sortBy([{ key: (issue) => issue.rank, compare: collator.compare }])
// @ts-expect-error the comparator takes strings
issues.sortBy((issue) => issue.rank, { compare: collator.compare })
// @ts-expect-error an object has no default order
issues.sortBy((issue) => issue)
// @ts-expect-error a string is no list of rows
issues.flatMap(title)
// @ts-expect-error a bound is a number
issues.slice(store.at('search'))
// @ts-expect-error the keys are strings
issues.at(store.at('start'))
// @ts-expect-error it holds no Readable
flatten(store.at('search'))

export const later: Readable<number> = deferred(issues.count())
export const isPending: Readable<boolean> = deferred(issues).isPending
// @ts-expect-error until the first result it holds the initial value
export const early: Readable<number> = deferred(issues.count(), undefined)
