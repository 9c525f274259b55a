// The page that the panel's tests drive: two stores, one of them with 135,000 rows.
import { createHistory, createStore, ImmutableVector } from 'varve'
import { mountDevtools } from 'varve/devtools'

const rows = Array.from({ length: 135_000 }, (_, id) => ({ name: `Row ${id}`, value: id }))
const store = createStore({ count: 0, note: '', rows: ImmutableVector.from(rows) })

const actions = store.actions({
  add: (draft, amount) => void (draft.count += amount),
  write: (draft, note) => void (draft.note = note),
  rename: (draft, index, name) => void (draft.rows.get(index).name = name),
  tick(draft) {
    for (let n = 0; n < 20; n++) draft.rows.get((++ticks * 7919) % draft.rows.size).value++
  },
})
let ticks = 0

const other = createStore({ user: 'Ada' })
const keys = []
for (const type of ['keydown', 'keyup']) window.addEventListener(type, ({ key }) => keys.push(key))

const { theme } = Object.fromEntries(new URLSearchParams(location.search))
mountDevtools(store, { name: 'table', limit: 100, theme })
mountDevtools(other, { name: 'session' })

// History is on a cursor, so that it keeps none of the rows that the memory test counts.
const history = createHistory(store.at('count'))
Object.assign(window, { app: { store, other, actions, history, keys } })
