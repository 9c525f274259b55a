import {
  accessOf,
  hasTag,
  inDevelopment,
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

/** A copy with one field changed. Getters stay getters: React's warn when they are called. */
function withField(value: object, key: string, field: unknown): object {
  if (Array.isArray(value)) return Object.assign(copyFields(value), { [key]: field })
  const descriptors = Object.getOwnPropertyDescriptors(value)
  descriptors[key]!.value = field
  for (const descriptor of Object.values(descriptors)) descriptor.configurable = true
  return Object.create(Reflect.getPrototypeOf(value), descriptors) as object
}

/** An instance cannot be copied, so it is changed where it is. Frozen plain data is copied. */
function put(holder: Holder, key: string, field: unknown) {
  const { value, parent } = holder
  if (Reflect.set(value, key, field)) return
  if (!isPlainObject(value) && !Array.isArray(value)) {
    return inDevelopment((warn) =>
      warn(
        `A frozen ${value.constructor?.name} holds a draft in "${key}", which ends with its recipe. Give it current(draft).`,
      ),
    )
  }
  holder.value = withField(value, key, field)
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

/** The fields of an object that may lead to a draft. */
function fieldsToSearch(value: object): [key: string, field: unknown][] {
  const isElement = isReactValue(value)
  if ((isOpaque(value) && !isElement) || ArrayBuffer.isView(value)) return []
  const keys = isElement ? ['props'] : Object.getOwnPropertyNames(value)
  return keys.map((key) => [key, Object.getOwnPropertyDescriptor(value, key)?.value])
}

/** Whether a collection has drafts among its items, or inside them. Skips what is settled. */
function holdsDrafts(collection: object): boolean {
  const reached = new Set([collection])
  let found = false
  const reach = (item: unknown) => {
    if (accessOf(item)) found = true
    else if (isObject(item) && reached.size < MAX_OBJECTS) reached.add(item)
    return item
  }
  for (const value of reached) {
    const protocol = protocolOf(value)
    if (protocol) protocol.seal(value as Collection, UNCHECKED, reach)
    else for (const [, field] of fieldsToSearch(value)) reach(field)
    if (found) break
  }
  return found
}

/** Replaces the drafts that were passed into an instance, such as an Error, or a React element. */
export function replaceHiddenDrafts(atom: object, resolve: Resolve): object {
  const root: Holder = { value: atom }
  const holders = new Map([[atom, root]])
  for (const [value, holder] of holders) {
    if (holders.size > MAX_OBJECTS) break
    if (hasTag(value, 'Map', 'Set') && !isOpaque(value)) replaceEntries(value as never, resolve)
    for (const [key, field] of fieldsToSearch(value)) {
      if (accessOf(field) || (protocolOf(field) && holdsDrafts(field as object)))
        put(holder, key, resolve(field))
      else if (isObject(field) && !holders.has(field)) {
        holders.set(field, { value: field, parent: holder, key })
      }
    }
  }
  return root.value
}
