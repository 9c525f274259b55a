import type { DraftState } from './state'

/** A key's draft, or null where the recipe stored an object that has not been read back yet. */
export type Child = DraftState | null

/**
 * A draft's side table: the drafts of its items, by key. It is a base class, to save an allocation,
 * and its subclass sets the fields, to save a constructor call.
 */
export abstract class ChildTable {
  // Most drafts have one child, which these two fields hold without a Map.
  declare firstKey: unknown
  declare firstChild: Child | undefined
  declare children: Map<unknown, Child> | undefined

  childAt(key: unknown): Child | undefined {
    return this.firstChild !== undefined && this.firstKey === key
      ? this.firstChild
      : this.children?.get(key)
  }

  /** For a record or an array, whose table is keyed by property name. */
  hasChildAt(key: PropertyKey): boolean {
    if (this.firstChild === undefined && !this.children) return false
    return this.childAt(typeof key === 'number' ? `${key}` : key) !== undefined
  }

  setChild(key: unknown, child: Child | undefined) {
    // NaN differs from itself, so only the Map can find it again.
    if (this.firstChild === undefined ? !this.children && key === key : this.firstKey === key) {
      this.firstKey = key
      this.firstChild = child
    } else if (child === undefined) {
      this.children?.delete(key)
    } else {
      ;(this.children ??= new Map()).set(key, child)
    }
  }

  forEachChild(visit: (this: this, child: Child, key: unknown) => void) {
    if (this.firstChild !== undefined) visit.call(this, this.firstChild, this.firstKey)
    this.children?.forEach(visit, this)
  }

  forgetChildren() {
    this.firstChild = this.children = undefined
  }
}
