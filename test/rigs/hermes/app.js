// An app's two launches. It prints what each has on screen.
import { createElement } from 'react'
import { create } from 'react-test-renderer'
import {
  createHistory,
  createStore,
  ImmutableMap,
  ImmutableSet,
  ImmutableVector,
  List,
  SortedMap,
  SortedSet,
  view,
} from 'varve'
import { keyValueStorage, persist } from 'varve/persist'
import { useStore } from 'varve/react'

const texts = new Map()
const asyncStorage = {
  getItem: async (key) => texts.get(key) ?? null,
  setItem: async (key, text) => void texts.set(key, text),
  removeItem: async (key) => void texts.delete(key),
}

async function launch() {
  const store = createStore({ rows: ImmutableVector.empty(), tags: ImmutableMap.empty(), log: [] })
  const history = createHistory(store)
  const total = view(store.at('rows')).sum((row) => row.n)
  const saved = persist(store, { key: 'app', storage: keyValueStorage(asyncStorage) })
  function Screen() {
    const [size, tag, log] = useStore(store, ({ rows, tags, log }) => [
      rows.size,
      tags.get('a'),
      log,
    ])
    return `${size} rows, total ${useStore(total)}, tag ${tag?.text}, log ${log.map(Number)}`
  }
  const screen = create(createElement(Screen))
  await saved.ready

  async function show() {
    await saved.flush()
    await new Promise((resolve) => setTimeout(resolve, 50))
    console.log(`> ${screen.toJSON()}, ${saved.status.get()}`)
  }
  return { store, history, saved, show }
}

/** Edits each kind of container through a draft, and reads it as the state holds it. */
function showContainers() {
  const store = createStore({
    list: List.of(1, 2),
    set: ImmutableSet.of(1),
    sortedMap: SortedMap.from([[2, { n: 1 }]]),
    sortedSet: SortedSet.of(2),
    nativeMap: new Map([[1, { n: 1 }]]),
    nativeSet: new Set([1]),
  })
  store.update((draft) => {
    draft.list.pushFront(0)
    for (const set of [draft.set, draft.sortedSet, draft.nativeSet]) set.add(3)
    for (const map of [draft.sortedMap, draft.nativeMap]) for (const row of map.values()) row.n++
  })
  const { list, ...others } = store.get()
  const items = Object.values(others).map((container) => [...container])
  console.log(`> ${JSON.stringify([list.get(2), [...list.pushFront(9)], ...items])}`)
}

async function main() {
  showContainers()
  const first = await launch()
  first.store.update((draft) => {
    for (let id = 0; id < 100; id++) draft.rows.push({ id, n: 1 })
    draft.tags.set('a', { text: 'old' })
    draft.log.push(new Date(5))
  })
  first.store.update((draft) => (draft.rows.get(50).n = 11))
  await first.show()
  first.store.update((draft) => draft.rows.clear())
  first.history.undo()
  first.store.at('tags', 'a', 'text').set('new')
  await first.show()
  first.saved.dispose()

  const second = await launch()
  await second.show()
  second.saved.dispose()
}

main().catch((error) => console.log(`> ${error.stack}`))
