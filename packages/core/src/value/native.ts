import {
  baseOf,
  iterateKeys,
  keyedDraftMethods,
  SET_ALGEBRA,
  type DraftAccess,
  type DraftRules,
  type Keyed,
  type Protocol,
} from '@varve/collections/protocol'

type Entries = Map<unknown, unknown>

/** A Set's handle is a Map from each member to its draft, so that an edited member keeps its place. */
type Native = Entries | Set<unknown>

type Access = DraftAccess<Keyed> & { open(): Keyed }

const isMap = (native: Native): native is Entries => 'get' in native

// Over the handle, so that entries added on the way are visited, as a native iterator does.
const iterateLive: typeof iterateKeys = (access, show) =>
  iterateKeys(access, show, (access as Access).open().keys())

const mapMethods = /* @__PURE__ */ keyedDraftMethods(iterateLive)

function nativeProtocol(name: 'Map' | 'Set', methods: DraftRules<Keyed>['methods']) {
  const isSet = name === 'Set'
  const set = (handle: Entries, key: unknown, value: unknown) => void handle.set(key, value)
  const protocol: NativeProtocol<Native> = {
    name,
    kind: isSet ? 'set' : 'map',
    get: (native, key) => (isMap(native) ? native.get(key) : native.has(key) ? key : undefined),
    has: (native, key) => native.has(key),
    edit: (native) => new Map(isMap(native) ? native : native.entries()),
    set,
    seal(native, _level, resolve) {
      let changed = isSet && isMap(native)
      if (!resolve && !changed) return native
      const items: unknown[] = []
      for (const [key, value] of native.entries()) {
        const newKey = resolve && !isSet ? resolve(key) : key
        const newValue = resolve ? resolve(value) : value
        changed ||= !Object.is(newKey, key) || !Object.is(newValue, value)
        items.push(isSet ? newValue : [newKey, newValue])
      }
      return !changed ? native : isSet ? new Set(items) : new Map(items as [unknown, unknown][])
    },
    same(a, b) {
      const others = b.entries()
      for (const [key, value] of a.entries()) {
        const other = others.next().value
        if (!other || !Object.is(key, other[0]) || !Object.is(value, other[1])) return false
      }
      return a.size === b.size
    },
    drafts: { edits: 'clear', methods: methods as DraftRules<Native>['methods'] },
  }
  return protocol as unknown as NativeProtocol
}

/** The part of the protocol that drafts and paths need. */
export type NativeProtocol<C = Iterable<unknown> & { readonly size: number }> = Omit<
  Protocol<C>,
  'create' | 'insert' | 'remove' | 'chunks'
>

export const nativeMap = /* @__PURE__ */ nativeProtocol('Map', {
  ...mapMethods,
  getOrInsert: ({ draft }, key: unknown, value: unknown) =>
    ((draft.has(key) ? draft : draft.set(key, value)) as Entries).get(key),
  getOrInsertComputed: ({ draft }, key: unknown, make: (key: unknown) => unknown) =>
    ((draft.has(key) ? draft : draft.set(key, make(key))) as Entries).get(key),
})

type Algebra = Record<string, (other: unknown) => unknown>

/** Runs on a Set of the members' drafts. The other side may name one by its original or any draft. */
const algebra = (name: string) => (access: DraftAccess<Keyed>, other: Set<unknown>) => {
  const asOwn = (member: unknown) =>
    mapMethods.has(access, member) ? mapMethods.get(access, member) : member
  const keys = { [Symbol.iterator]: () => other.keys() }
  const members = other?.size < Infinity ? new Set(Array.from(keys, asOwn)) : other
  return (new Set(access.draft) as unknown as Algebra)[name]!(members)
}

export const nativeSet = /* @__PURE__ */ nativeProtocol('Set', {
  ...Object.fromEntries(SET_ALGEBRA.split(' ').map((name) => [name, algebra(name)])),
  ...mapMethods,
  [Symbol.iterator]: mapMethods.values,
  keys: mapMethods.values,
  entries: (access) => iterateLive(access, (_, key) => [access.child(key), access.child(key)]),
  add: (access, member: unknown) =>
    access.peek().has(member) || access.peek().has(baseOf(member))
      ? access.writeAt(access)
      : mapMethods.set(access, member, member),
})
