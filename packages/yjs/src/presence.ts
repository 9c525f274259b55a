import { createStore, ImmutableMap, VarveError, type Cursor } from '@varve/core'
import { isObject, refuse, shielded, warnOfUnknownOptions } from '@varve/core/internal'
import { checkShared, checkValid, explained } from './checks'
import type { Presence, PresenceOptions } from './types'
import { Values } from './values'

type Changes = Readonly<Record<'added' | 'updated' | 'removed', readonly number[]>>

/** The part of an `Awareness` of y-protocols that is used. Providers have one as `awareness`. */
interface Awareness {
  readonly clientID: number
  getStates(): Map<number, unknown>
  setLocalStateField(field: string, value: unknown): void
  on(event: 'change' | 'destroy', listener: (changes: Changes) => void): unknown
  off(event: 'change' | 'destroy', listener: (changes: Changes) => void): unknown
}

/**
 * Publishes a cursor's value to the other clients for as long as this one is connected, and gives
 * theirs. It is for small things that are not kept: a name, a selection, a pointer.
 *
 * @example
 * const others = presence(provider.awareness, store.at('me'))
 * others.subscribe((users) => console.log(`${users.size} others are here`))
 */
export function presence<T>(
  awareness: Awareness,
  source: Cursor<T>,
  options: PresenceOptions = {},
): Presence<T> {
  const cursor = source as unknown as Cursor<unknown>
  warnOfUnknownOptions('presence', options, ['name', 'types', 'orders', 'validate', 'onError'])
  if (typeof awareness?.setLocalStateField !== 'function') {
    refuse("presence: the first argument must be an Awareness, such as a provider's.")
  }
  checkShared('presence', cursor, options)
  const { name = 'varve', onError = console.error } = options
  const values = new Values(cursor, options)
  const others = createStore(ImmutableMap.empty<number, unknown>())
  /** By client, what it last published, readable or not. */
  const published = new Map<number, unknown>()
  const report = (what: string, cause: unknown) =>
    queueMicrotask(() => shielded(() => onError(explained(what, cause))))

  function publish(value: unknown) {
    let text
    try {
      text = values.encode(value)
    } catch (error) {
      return report("This client's presence is not shared", error)
    }
    awareness.setLocalStateField(name, text)
  }

  function read(text: unknown, old: unknown): unknown {
    if (typeof text !== 'string') throw new VarveError('invalid-data', 'it is malformed.')
    const value = values.reuse(old, values.decode(text))
    checkValid(options, value, old)
    return value
  }

  function take(clients: Iterable<number>) {
    let next = others.get()
    for (const client of clients) {
      const state = awareness.getStates().get(client)
      const text =
        isObject(state) && Object.hasOwn(state, name)
          ? (Reflect.get(state, name) ?? undefined)
          : undefined
      if (client === awareness.clientID || text === published.get(client)) continue
      if (text === undefined) {
        published.delete(client)
        next = next.delete(client)
        continue
      }
      published.set(client, text)
      try {
        next = next.set(client, read(text, next.get(client)))
      } catch (error) {
        next = next.delete(client)
        report(`The presence of client ${client} is passed over`, error)
      }
    }
    shielded(() => others.set(next))
  }

  const onChange = ({ added, updated, removed }: Changes) =>
    take([...added, ...updated, ...removed])
  const stopCommits = cursor.onCommit(({ state, origin }) => origin !== 'travel' && publish(state))
  let isDisposed = false
  function dispose() {
    if (isDisposed) return
    isDisposed = true
    stopCommits()
    awareness.off('change', onChange)
    awareness.off('destroy', dispose)
    awareness.setLocalStateField(name, null)
    shielded(() => others.set(ImmutableMap.empty()))
  }

  awareness.on('change', onChange)
  awareness.on('destroy', dispose)
  publish(cursor.get())
  take(awareness.getStates().keys())
  const { get, subscribe, getInitial } = others
  return { get, subscribe, getInitial, dispose } as Presence<T>
}
