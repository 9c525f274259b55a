import { checkDepth, checkOverflow, VarveError } from '@varve/collections/protocol'
import { openContainer, type Container } from '../value/containers'
import { show } from '../value/show'

/** Stops a patch. `forEachExplained` adds which patch it was. */
export function refusePatch(reason: string): never {
  throw new VarveError('invalid-patch', reason)
}

/** Runs one step for each entry of a list, and puts the entry's description before an error. */
export function forEachExplained<T>(
  list: readonly T[],
  describe: (entry: T, position: number) => string,
  step: (entry: T) => void,
) {
  if (!Array.isArray(list)) refusePatch(`Patches come as an array, but this is ${show(list)}.`)
  let position = 0
  try {
    for (; position < list.length; position++) step(list[position] as T)
  } catch (cause) {
    checkOverflow(cause)
    if (!(cause instanceof VarveError || cause instanceof RangeError)) throw cause
    const code = cause instanceof VarveError && cause.code !== 'unorderable' && cause.code
    const message = `${describe(list[position] as T, position)}: ${cause.message}`
    throw new VarveError(code || 'invalid-patch', message, { cause })
  }
}

/**
 * A container that patches are changing, with the editors of those of its values that are open.
 * All writes go to private copies, so giving up half way leaves nothing behind.
 */
export class Editor {
  private readonly children = new Map<unknown, Editor>()
  private lastOpenIndex = -1
  private changed = false

  private constructor(
    /** The value as it was when it was opened. */
    readonly base: unknown,
    readonly container: Container,
    private readonly depth: number,
  ) {}

  /** An editor that has `value` at key 0, so that the root is replaced like any other value. */
  static around(value: unknown): Editor {
    return new Editor(undefined, openContainer([value])!, 0)
  }

  /** The editor of the container at a key. */
  open(key: unknown): Editor {
    key = this.checked(key)
    let child = this.children.get(key)
    if (child) return child
    const { kind, sorted } = this.container
    if (kind === 'set') refusePatch('a path cannot go on inside a member of a set.')
    if (sorted) this.closeChildren()
    const value = this.read(key)
    const container = openContainer(value)
    if (!container) refusePatch(`the path meets ${show(value)}, which patches cannot look into.`)
    checkDepth(this.depth)
    this.children.set(key, (child = new Editor(value, container, this.depth + 1)))
    if (kind === 'sequence') this.lastOpenIndex = Math.max(this.lastOpenIndex, key as number)
    return child
  }

  /** The value at a key, with all edits so far. Later edits leave it as it is. */
  read(key: unknown): unknown {
    key = this.checked(key)
    if (!this.container.has(key)) refusePatch(`there is nothing at ${show(key)}.`)
    if (this.container.sorted) this.closeChildren()
    else this.closeChild(key)
    return this.container.get(key)
  }

  replace(key: unknown, value: unknown) {
    if (this.container.kind === 'set')
      refusePatch('a member of a set is removed or added, not replaced.')
    if (Object.is(this.read(key), value)) return
    this.container.set(key, value)
    this.changed = true
  }

  remove(key: unknown) {
    this.read(key)
    this.beforeShift(key)
    this.container.remove(key)
  }

  add(key: unknown, value: unknown, index?: number) {
    const { container } = this
    key = this.checked(key, 1)
    if (container.kind === 'record' || container.kind === 'sequence' || container.sorted) {
      index = undefined
    }
    if (container.kind !== 'sequence' && container.has(key)) {
      if (index !== undefined) this.remove(key)
      else return container.kind === 'set' ? undefined : this.replace(key, value)
    }
    this.beforeShift(key)
    container.insert(
      key,
      container.kind === 'set' ? key : value,
      index !== undefined && index < container.size() ? index : undefined,
    )
  }

  /** The key in the one spelling that `children` uses. `extra` allows indexes past the last item. */
  private checked(key: unknown, extra = 0): unknown {
    const { container } = this
    if (container.kind === 'sequence') {
      if (!Number.isInteger(key)) refusePatch(`${show(key)} is not an index.`)
      if ((key as number) < 0 || (key as number) >= container.size() + extra) {
        refusePatch(`index ${show(key)} is out of range for size ${container.size()}.`)
      }
    } else if (container.kind === 'record' && typeof key !== 'string' && typeof key !== 'symbol') {
      return typeof key === 'number'
        ? String(key)
        : refusePatch(`${show(key)} is not a property name.`)
    }
    return key
  }

  private beforeShift(key: unknown) {
    // Open children are filed by index, so those that would move are written back first.
    if (this.container.kind === 'sequence' && (key as number) <= this.lastOpenIndex) {
      this.closeChildren()
    }
    this.changed = true
  }

  private closeChild(key: unknown) {
    const child = this.children.get(key)
    if (!child) return
    this.children.delete(key)
    child.closeChildren()
    if (!child.changed) return
    this.container.set(key, child.container.finish())
    this.changed = true
  }

  private closeChildren() {
    for (const key of this.children.keys()) this.closeChild(key)
    this.lastOpenIndex = -1
  }
}
