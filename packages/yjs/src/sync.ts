import type { Cursor } from '@varve/core'
import { claim, refuse, showPath, warnOfUnknownOptions } from '@varve/core/internal'
import { Doc } from 'yjs'
import { checkShared } from './checks'
import { Synchronizer } from './synchronizer'
import type { YjsLink, YjsOptions } from './types'

/** By store and path, the value with which the last link started, and the one that it left. */
const pastLinks = new WeakMap<object, Map<string, { start: unknown; left: unknown }>>()

function checkArguments(cursor: Cursor<unknown>, doc: Doc, options: YjsOptions) {
  const { version = 1, text = [] } = options
  checkShared('syncYjs', cursor, options)
  if (!(doc instanceof Doc)) {
    refuse(
      'syncYjs: the second argument must be a Y.Doc. If it is one, the program has two copies of Yjs.',
    )
  }
  if (!Number.isInteger(version) || version < 1 || version > 1e14) {
    refuse('syncYjs: version must be a whole number from 1 up.')
  }
  if (!Array.isArray(text) || !text.every(Array.isArray)) {
    refuse("syncYjs: text must be a list of paths, such as [['cards', '*', 'notes']].")
  }
}

/**
 * Keeps a store, or one part of it, the same as a value in a Yjs document, in both directions. A
 * document that has a value replaces the cursor's, and an empty one takes it. After that, an edit
 * costs what it changes.
 *
 * @example
 * const link = syncYjs(store.at('board'), doc, { text: [['cards', '*', 'notes']] })
 */
export function syncYjs<T>(source: Cursor<T>, doc: Doc, options: YjsOptions = {}): YjsLink {
  const cursor = source as unknown as Cursor<unknown>
  warnOfUnknownOptions('syncYjs', options, [
    'name',
    'version',
    'text',
    'types',
    'orders',
    'validate',
    'onError',
  ])
  checkArguments(cursor, doc, options)
  const release = claim(cursor, 'syncYjs')
  const past = pastLinks.get(cursor.root) ?? new Map()
  pastLinks.set(cursor.root, past)
  const place = showPath(cursor.path)
  const last = past.get(place)
  // What one document left in the cursor is not for the users of the next.
  const startFor = (value: unknown) => (last && Object.is(value, last.left) ? last.start : value)
  const start = startFor(cursor.get())
  const synchronizer = new Synchronizer(cursor, doc, options, startFor)
  let isDisposed = false
  const { get, subscribe, getInitial } = synchronizer.status
  function dispose() {
    if (isDisposed) return
    isDisposed = true
    doc.off('destroy', dispose)
    synchronizer.dispose()
    if (synchronizer.hasStarted) past.set(place, { start, left: cursor.get() })
    release()
  }
  doc.on('destroy', dispose)
  return { status: { get, subscribe, getInitial }, dispose }
}
