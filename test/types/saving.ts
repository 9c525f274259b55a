import { createHistory, createStore, ImmutableMap, ImmutableVector } from 'varve'
import { fromZustand, keyValueStorage, persist, type PersistOptions } from 'varve/persist'

interface Tree {
  name: string
  left?: Tree
  right?: Tree
}

const store = createStore({
  theme: 'light',
  user: null as { name: string; token: string } | null,
  drafts: ImmutableMap.empty<string, { text: string }>(),
  rows: ImmutableVector.empty<{ id: number }>(),
  tree: { name: '' } as Tree,
})
const storage = keyValueStorage(localStorage)
const key = 'app'

persist(store, { key, storage, pick: ['theme', ['user', 'name'], ['drafts', 'any', 'text']] })
persist(store, { key, storage, omit: [['tree', 'left', 'right', 'left', 'left', 'name']] })
persist(store.at('user'), { key, storage, omit: ['token'], history: createHistory(store) })
persist(store, { key, storage, defaults: store.get(), importFrom: fromZustand })

// @ts-expect-error There is no such key.
persist(store, { key, storage, pick: ['thema'] })
// @ts-expect-error There is no such path.
persist(store, { key, storage, omit: [['user', 'password']] })
// @ts-expect-error An item of a sequence has no name.
persist(store, { key, storage, omit: [['rows', 0]] })
// @ts-expect-error The defaults are of another type.
persist(store, { key, storage, defaults: { theme: 1 } })

const forAnyStore: PersistOptions = { key, storage }
persist(store, forAnyStore)
export const save = <T>(state: T, options: PersistOptions) => persist(createStore(state), options)
export const saveAs = <T>(state: T) => persist(createStore(state), { key, storage })

// The standard spells out `undefined`, which matters under exactOptionalPropertyTypes.
type Issue = { message: string; path?: PropertyKey[] | undefined }
declare const schema: {
  '~standard': { validate(value: unknown): { issues?: Issue[] | undefined } }
}
persist(store, { key, storage, validate: schema })
