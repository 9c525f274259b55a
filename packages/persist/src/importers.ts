// Ready values for the option `importFrom`.
import { isObject } from '@varve/core/internal'
import { corrupt } from './stored/records'

function fieldsIn(text: string, field: string, library: string): Record<string, unknown> {
  const data: unknown = JSON.parse(text)
  if (isObject(data) && field in data) return data as Record<string, unknown>
  throw corrupt(`${library} did not write it: it has no "${field}".`)
}

/**
 * The state in a text that Zustand's `persist` middleware wrote. Its `version` is not looked at.
 *
 * @example persist(store, { key: 'bears', storage, importFrom: fromZustand })
 */
export function fromZustand(text: string): unknown {
  const { state } = fieldsIn(text, 'state', 'Zustand')
  if (state === null) throw corrupt('its "state" is null.')
  return state
}

/**
 * The state in a text that Redux Persist wrote. Its keys start with `persist:`.
 *
 * @example persist(store, { key: 'persist:root', storage, importFrom: fromReduxPersist })
 */
export const fromReduxPersist = (text: string): unknown =>
  Object.fromEntries(
    Object.entries(fieldsIn(text, '_persist', 'Redux Persist'))
      .filter(([key]) => key !== '_persist')
      .map(([key, slice]) => [key, JSON.parse(slice as string)]),
  )
