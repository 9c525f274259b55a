// A loop drafts every row, and most rows are only read. So a row's draft starts idle: a proxy that
// answers for its primitive fields from the row itself. It wakes, and gets a `DraftState` and a place
// among its parent's children, when anything else is asked of it or before its index can change.

import { DRAFT, INSPECT, isObject, type IdleItems } from '@varve/collections/protocol'
import type { Fields } from '../value/kind'
import { showDraft } from './display'
import { traps } from './proxy'
import type { Drafted, DraftState } from './state'

/** Made at first use, since proxy.ts and this file import each other through state.ts. */
let idleTraps: ProxyHandler<IdleTarget> | undefined

class IdleTarget {
  declare readonly parent: DraftState
  declare readonly index: number
  declare readonly base: Fields
  declare readonly draft: Drafted
  declare awake: DraftState | undefined

  constructor(parent: DraftState, index: number, base: Fields) {
    this.parent = parent
    this.index = index
    this.base = base
    this.awake = undefined
    this.draft = new Proxy(this, (idleTraps ??= { ...traps, get })) as unknown as Drafted
  }

  get state(): DraftState {
    return (this.awake ??= this.parent.wakeChild(this.index, this.base, this.draft))
  }

  get [INSPECT]() {
    return showDraft
  }
}

function get(target: IdleTarget, key: string | symbol, draft: unknown): unknown {
  if (!target.awake && key !== DRAFT && !target.parent.scope.ended) {
    const value = target.base[key]
    if (!isObject(value)) return value
  }
  return traps.get!(target, key, draft)
}

/** The drafts that loops have made of one sequence's items since those last moved. */
export class IdleDrafts implements IdleItems {
  readonly #targets: (IdleTarget | undefined)[] = []

  /** The draft of the plain record at an index. */
  draftAt(parent: DraftState, index: number, item: Fields): Drafted {
    const targets = this.#targets
    while (targets.length < index) targets.push(undefined)
    return (targets[index] ??= new IdleTarget(parent, index, item)).draft
  }

  take(index: unknown): DraftState | undefined {
    const state = typeof index === 'number' ? this.#targets[index]?.state : undefined
    if (state) this.#targets[index as number] = undefined
    return state
  }

  takeAll() {
    for (const target of this.#targets.splice(0)) void target?.state
  }
}
