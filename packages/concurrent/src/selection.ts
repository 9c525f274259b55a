import { shallowEqual } from '@varve/core'
import type { Equals, Select } from '@varve/core/internal'

/** One for the screen, one for the store, and one for the next urgent render. */
const REMEMBERED = 3

/** A selector and its comparison. It runs once for each of the few values that are in use. */
export class CachedSelection {
  readonly isSame: Equals
  #known: [value: unknown, result: unknown][] | undefined

  constructor(
    readonly select: Select | undefined,
    readonly equals: Equals | undefined,
  ) {
    this.isSame = equals ?? (select ? shallowEqual : Object.is)
  }

  pick(value: unknown): unknown {
    const { select } = this
    if (!select) return value
    const known = this.#known ?? []
    const pair = known.find(([old]) => Object.is(old, value)) ?? [value, select(value)]
    this.#known = [pair, ...known.filter((other) => other !== pair).slice(0, REMEMBERED - 1)]
    return pair[1]
  }
}

/** With no selector there is nothing to remember, so all readers share this one. */
const NO_SELECTOR = /* @__PURE__ */ new CachedSelection(undefined, undefined)

/** `last` again if it has the same functions, so that what it remembers stays. */
export function selectionFor(
  select?: Select,
  equals?: Equals,
  last = NO_SELECTOR,
): CachedSelection {
  return last.select === select && last.equals === equals
    ? last
    : new CachedSelection(select, equals)
}
