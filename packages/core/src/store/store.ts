import { checkCallback, warnOfUnknownOptions } from '@varve/collections/protocol'
import { levelFor, type FreezeOptions } from '../draft/freeze'
import { settle } from '../draft/settle'
import { readPath, type Path } from '../value/path'
import { WRITER } from './inside'
import { Notifier } from './notifier'
import { subscribeWith } from './readable'
import { checkedRowId, type RowOptions } from './row-id'
import type { Cursor, Store } from './types'
import { Writer } from './writer'

type Action = (draft: unknown, ...args: unknown[]) => unknown

/**
 * Creates a store. The initial state is scanned once, and frozen outside production.
 *
 * @example
 * const store = createStore({ user: { name: 'Ada' }, tags: ['new'] })
 * store.update((draft) => draft.tags.push('urgent'))
 * store.at('user', 'name').set('Grace')
 * store.get() // { user: { name: 'Grace' }, tags: ['new', 'urgent'] }
 */
export function createStore<T>(initial: T, options?: FreezeOptions & RowOptions): Store<T> {
  warnOfUnknownOptions('createStore', options, ['freeze', 'rowId'])
  const level = levelFor(options)
  const first = settle(initial, level)
  const notifier = new Notifier(first)
  const writer = new Writer(notifier, level)

  function cursorAt(path: Path, root?: Store<unknown>): Cursor<unknown> {
    const get = () => readPath(notifier.state, path)
    const cursor: Cursor<unknown> = {
      get,
      getInitial: () => readPath(first, path),
      // Most cursors are made for one read or write, so this is put together only when called.
      subscribe: (...args: [never]) =>
        subscribeWith(get, (listener) => notifier.subscribe(path, listener))(...args),
      onCommit: (listener) => notifier.onCommit(path, checkCallback(listener)),
      set: (value, label) => writer.set(path, value, label),
      update: (recipe, label) => writer.update(path, recipe, label),
      begin: (label) => writer.begin(path, label),
      at: (...keys: Path) => cursorAt(path.length ? path.concat(keys) : keys, cursor.root) as never,
      root: root!,
      path,
    }
    return cursor
  }

  const cursor = cursorAt([])
  const store: Store<unknown> = Object.assign(cursor, {
    root: cursor as Store<unknown>,
    rowId: checkedRowId(options),
    [WRITER]: writer,
    batch: (run: () => void) => notifier.batch(run),
    actions: (recipes: object) =>
      Object.fromEntries(
        Object.entries(recipes as Record<string, Action>).map(([label, recipe]) => [
          label,
          (...args: unknown[]) =>
            cursor.update((draft) => recipe.call(recipes, draft, ...args), { label, args }),
        ]),
      ) as never,
  })
  return store as Store<T>
}
