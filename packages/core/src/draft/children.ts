import type { DraftState } from './state'

/** A key's draft, or null where the recipe stored an object that has not been read back yet. */
export type Child = DraftState | null

/**
 * A draft's side table: the drafts of its items, by key. Its fields lie in the `DraftState` itself,
 * since another object or a base class would slow down every write.
 */
export interface ChildTable {
  // Most drafts have one child, which these two fields hold without a Map.
  firstKey: unknown
  firstChild: Child | undefined
  children: Map<unknown, Child> | undefined
}

export const childAt = (table: ChildTable, key: unknown): Child | undefined =>
  table.firstChild !== undefined && table.firstKey === key
    ? table.firstChild
    : table.children?.get(key)

/** For a record or an array, whose table is keyed by property name. */
export function hasChildAt(table: ChildTable | undefined, key: PropertyKey): boolean {
  if (!table || (table.firstChild === undefined && !table.children)) return false
  return childAt(table, typeof key === 'number' ? `${key}` : key) !== undefined
}

export function setChild(table: ChildTable, key: unknown, child: Child | undefined) {
  // NaN differs from itself, so only the Map can find it again.
  if (table.firstChild === undefined ? !table.children && key === key : table.firstKey === key) {
    table.firstKey = key
    table.firstChild = child
  } else if (child === undefined) {
    table.children?.delete(key)
  } else {
    ;(table.children ??= new Map()).set(key, child)
  }
}

export function forEachChild<T extends ChildTable>(
  table: T,
  visit: (this: T, child: Child, key: unknown) => void,
) {
  if (table.firstChild !== undefined) visit.call(table, table.firstChild, table.firstKey)
  table.children?.forEach(visit, table)
}

export function forgetChildren(table: ChildTable) {
  table.firstChild = table.children = undefined
}
