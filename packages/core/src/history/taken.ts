import { isObject } from '@varve/collections/protocol'
import { idOf, isAlike, textsOf } from './identity'

/** An item that a step takes out of `container`, as it was then and as it has been edited since. */
export interface Departure {
  readonly then: object
  readonly now: unknown
  readonly container: unknown
}

/** Stands for an item that may or may not be one that the step takes out elsewhere. */
export const UNSURE = 'unsure'

// Keeps the search linear where very many rows with no id have one name.
const MAX_NAMESAKES = 16

const nameOf = (item: unknown) => idOf(item) ?? textsOf(item)[0]?.[1]

function sameKeys(a: object, b: object): boolean {
  const keys = Object.keys(a)
  return keys.every((key) => key in b) || Object.keys(b).every((key) => key in a)
}

/** The items that a step takes out, to tell which of those that it puts in have only moved. */
export class Taken {
  /** How many have been edited since. */
  edited = 0
  private readonly byItem = new Map<unknown, Departure | undefined>()
  private readonly byName = new Map<unknown, Departure[]>()

  add(then: unknown, now: unknown, container: unknown) {
    if (!isObject(then) || this.byItem.get(then)) return
    const departure = then === now ? undefined : { then, now, container }
    this.byItem.set(then, departure)
    if (!departure) return
    this.edited++
    const name = nameOf(then)
    const namesakes = this.byName.get(name)
    if (!namesakes) this.byName.set(name, [departure])
    else if (namesakes.length < MAX_NAMESAKES) namesakes.push(departure)
  }

  /** Where an item that the step puts into `container` comes from, if it was edited there since. */
  originOf(item: unknown, container: unknown): Departure | typeof UNSURE | undefined {
    if (!this.edited || !isObject(item)) return undefined
    if (this.byItem.has(item)) return this.byItem.get(item)
    // What is left is a new item, or one that the step both moves and edits.
    const namesakes = this.byName.get(nameOf(item)) ?? []
    if (idOf(item) === undefined) {
      const margin = nameOf(item) === undefined ? 1 : 0
      return namesakes.some(({ then }) => isAlike(then, item, margin)) ? UNSURE : undefined
    }
    const neighbour = namesakes.find((other) => other.container === container)
    if (neighbour) return neighbour
    // Each table may count its ids from one, so across containers an id alone proves nothing.
    const [first, second] = namesakes.filter(({ then }) => sameKeys(then, item))
    if (!first) return undefined
    const texts = new Map(textsOf(item))
    const name = textsOf(first.then).find(([key]) => key !== 'id')
    const keepsName = !name || texts.get(name[0]) === name[1]
    return !second && keepsName && isAlike(first.then, item) ? first : UNSURE
  }
}
