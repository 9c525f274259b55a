import { refuse } from '@varve/collections/protocol'
import { changedKeys } from '../store/path-tree'
import type { Cursor } from '../store/types'
import { shallowEqual } from '../value/shallow-equal'
import { show } from '../value/show'
import { linkOf, sourcesOf, watch, type Link, type Moment, type LinkStep } from './link'
import { callWith, type AnyMap } from './source'
import { Stage } from './stage'
import { mapRows } from './transform'
import { keepIfSame } from './vectors'
import type { Budget } from './work'

/** Gives the user's `Readable` for a group, from a link that gives the group's rows. */
export type BuildChain = (group: Link, key: unknown) => unknown

/** A group's chain may cost as much as all of its rows. */
const GROUPS_IN_A_PIECE = 8

interface Chain {
  group: unknown
  readonly start: Link
  readonly end: Link
  /** What it reads besides its group: parameters, and tables that it joins. */
  outside: readonly Link[]
}

/** Each chain may make its own cursor for one place. Checking one of them is enough. */
function isSamePlace(a: Link, b: Link): boolean {
  const [first, second] = [a.source, b.source] as Partial<Cursor<unknown>>[]
  return !!first?.root && first.root === second?.root && shallowEqual(first.path, second.path)
}

/** Takes groups, and feeds each version of a group to the group's own chain of views. */
export class GroupViews implements LinkStep {
  private readonly stage = new Stage(
    (group, key) => this.evaluate(group, key),
    mapRows,
    GROUPS_IN_A_PIECE,
  )
  private readonly chains = new Map<unknown, Chain>()
  /** What any chain reads besides its group, with its last value and the keys of those chains. */
  private readonly outside = new Map<Link, { value: unknown; readonly keys: Set<unknown> }>()
  private lastOutside: readonly Link[] = []
  /** Keys whose results may be outdated. They stay here until a read succeeds. */
  private readonly stale = new Set<unknown>()
  /** The last version that was read, unless the stage has been given others since. */
  private groups: AnyMap | undefined
  private output: unknown

  constructor(
    private readonly groupsLink: Link,
    private readonly build: BuildChain,
    private readonly moment: Moment,
  ) {}

  read(input: unknown): unknown {
    const groups = input as AnyMap
    const { stage, stale, chains } = this
    this.checkOutside()
    stage.read(groups)
    if (groups !== this.groups) {
      for (const key of changedKeys(groups, this.groups, chains.size) ?? chains.keys()) {
        if (!groups.has(key)) this.drop(key)
      }
      this.groups = groups
      // An input that hides its own inputs may have changed along with its group.
      this.checkOutside()
    }
    if (stale.size) {
      const indexes = [...stale]
        .filter((key) => groups.has(key))
        .map((key) => groups.rank(key).index)
      const evaluate = this.evaluate.bind(this)
      stage.bench.start(stage.redo(indexes, (row) => callWith(evaluate, row, true)))
      stale.clear()
    }
    return (this.output = keepIfSame(this.output, stage.output))
  }

  prepare(budget: Budget, groups: unknown): boolean {
    // Chains that are read in different slices may see different outside values.
    this.checkOutside()
    const isReady = this.stage.prepare(budget, groups)
    if (isReady) this.read(groups)
    else this.groups = undefined
    return isReady
  }

  otherInputs(): Iterable<Link> {
    return this.outside.keys()
  }

  private checkOutside() {
    for (const [link, use] of this.outside) {
      const value = link.read(this.moment)
      if (Object.is(value, use.value)) continue
      use.value = value
      for (const key of use.keys) this.stale.add(key)
    }
  }

  private startChain(group: unknown, key: unknown): Chain {
    const start: Link = {
      read: () => chain.group,
      inputs: () => [],
      origin: this.groupsLink,
      subscribe: (notify) => watch(this.groupsLink, notify),
    }
    const chain = { group, start, end: start, outside: [] }
    const end = this.build(start, key) as Cursor<unknown> | undefined
    if (typeof end?.get !== 'function') {
      refuse(
        `The function of mapGroups must return a view of the group, but it returned ${show(end)}. Use map for plain values.`,
      )
    }
    chain.end = linkOf(end)
    this.chains.set(key, chain)
    return chain
  }

  private evaluate(group: unknown, key: unknown): unknown {
    const chain = this.chains.get(key) ?? this.startChain(group, key)
    chain.group = group
    try {
      return chain.end.read(this.moment)
    } finally {
      this.noteOutside(key, chain)
    }
  }

  private noteOutside(key: unknown, chain: Chain) {
    const links = sourcesOf(chain.end)
      .filter((link) => link !== chain.start)
      .map((link) => this.lastOutside.find((known) => isSamePlace(known, link)) ?? link)
    this.setOutside(key, chain, (this.lastOutside = links))
  }

  private setOutside(key: unknown, chain: Chain, links: readonly Link[]) {
    const { outside } = this
    for (const link of links) {
      if (!outside.has(link)) outside.set(link, { value: link.read(this.moment), keys: new Set() })
      outside.get(link)!.keys.add(key)
    }
    for (const link of chain.outside) {
      const keys = outside.get(link)?.keys
      if (!links.includes(link) && keys?.delete(key) && !keys.size) outside.delete(link)
    }
    chain.outside = links
  }

  private drop(key: unknown) {
    const chain = this.chains.get(key)
    if (chain) this.setOutside(key, chain, [])
    this.chains.delete(key)
  }
}
