import {
  accessOf,
  hasTag,
  isObject,
  isOpaque,
  isPlainObject,
  isReactValue,
  protocolOf,
  UNCHECKED,
  type Collection,
  type Resolve,
} from '@varve/collections/protocol'
import { copyFields } from '../value/fields'

/** An instance can lead anywhere, so the search gives up after this many objects. */
const MAX_OBJECTS = 1000

/** An object that the search has reached, and the way that it came. */
interface Holder {
  value: object
  readonly parent?: Holder
  readonly key?: string
}

/** An instance cannot be copied, so it is changed where it is. Frozen plain data is copied. */
function put(holder: Holder, key: string, field: unknown) {
  const { value, parent } = holder
  if (Reflect.set(value, key, field) || !(isPlainObject(value) || Array.isArray(value))) return
  ;(holder.value = copyFields(value))[key] = field
  if (parent) put(parent, holder.key!, holder.value)
}

function replaceEntries(native: Map<unknown, unknown> & Set<unknown>, resolve: Resolve) {
  const entries = [...native.entries()]
  if (!entries.flat().some(accessOf)) return
  native.clear()
  for (const entry of entries) {
    const [key, value] = entry.map((part) => (accessOf(part) ? resolve(part) : part))
    ;(native.set ?? native.add).call(native, key, value)
  }
}

/** Whether a value is a collection with drafts among its items. Skips what is settled. */
function hasDraftItems(value: unknown): boolean {
  let found = false
  protocolOf(value)?.seal(value as Collection, UNCHECKED, (item) => {
    found ||= !!accessOf(item)
    return item
  })
  return found
}

/** Replaces the drafts that were passed into an instance, such as an Error, or a React element. */
export function replaceHiddenDrafts(atom: object, resolve: Resolve): object {
  const root: Holder = { value: atom }
  const holders = new Map([[atom, root]])
  for (const [value, holder] of holders) {
    if (holders.size > MAX_OBJECTS) break
    const isElement = isReactValue(value)
    if ((isOpaque(value) && !isElement) || ArrayBuffer.isView(value)) continue
    if (hasTag(value, 'Map', 'Set')) replaceEntries(value as never, resolve)
    for (const key of isElement ? ['props'] : Object.getOwnPropertyNames(value)) {
      const field: unknown = Object.getOwnPropertyDescriptor(value, key)?.value
      if (accessOf(field) || hasDraftItems(field)) put(holder, key, resolve(field))
      else if (isObject(field) && !holders.has(field)) {
        holders.set(field, { value: field, parent: holder, key })
      }
    }
  }
  return root.value
}
