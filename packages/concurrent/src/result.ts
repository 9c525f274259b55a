import { valueToRender, type Source } from '@varve/core/internal'
import type { StoreReader } from './reader'
import type { Reading } from './reading'
import type { CachedSelection } from './selection'

/** What `useStore` gives in one render. A value that equals the one before keeps its identity. */
export class HookResult {
  #hasValue = false
  /** The selector's last answer, and that or an equal earlier one. */
  #picked: unknown
  #kept: unknown
  /** What the component was committed with. */
  #committed: unknown

  /** With no `reading`, the source depends on no provided store, and its present value counts. */
  constructor(
    private readonly reader: StoreReader,
    private readonly source: Source,
    readonly selection: CachedSelection,
    private readonly reading: Reading | undefined,
  ) {}

  get(): unknown {
    const { reading } = this
    return this.#keep(reading ? reading.get() : this.selection.pick(this.source.get()))
  }

  /** The value on a server, and while hydrating. */
  getOnServer(): unknown {
    const value = valueToRender(this.source, typeof document !== 'undefined')
    return this.#keep(this.selection.pick(value))
  }

  /** Returns the function that ends its reading's watch. */
  commit(value: unknown): (() => void) | undefined {
    this.#committed = value
    this.reader.committed = this
    return this.reading?.commit()
  }

  isCurrent(): boolean {
    try {
      return Object.is(this.get(), this.#committed)
    } catch {
      // The render throws it again, unless the parent drops this component first.
      return false
    }
  }

  #keep(picked: unknown): unknown {
    if (this.#hasValue && Object.is(picked, this.#picked)) return this.#kept
    const before = this.#hasValue ? this : this.reader.latest
    this.#kept = before && this.selection.isSame(before.#kept, picked) ? before.#kept : picked
    this.#picked = picked
    this.#hasValue = true
    this.reader.latest = this
    return this.#kept
  }
}
