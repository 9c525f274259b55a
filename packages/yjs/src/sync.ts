import type { Cursor } from '@varve/core'
import { claim, refuse, warnOfUnknownOptions } from '@varve/core/internal'
import { Doc } from 'yjs'
import { checkShared } from './checks'
import { Link } from './link'
import type { YjsLink, YjsOptions } from './types'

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
  const link = new Link(cursor, doc, options)
  const { get, subscribe, getInitial } = link.status
  function dispose() {
    doc.off('destroy', dispose)
    link.dispose()
    release()
  }
  doc.on('destroy', dispose)
  return { status: { get, subscribe, getInitial }, dispose }
}
