// Follows rows from one container to another. A row that left one place and a row that entered
// another are one row if they are the same by the usual rule. But each table may count its ids
// from one, so across containers an id needs the row's name or its shape to back it.
import { checkDescent, isObject } from '@varve/collections/protocol'
import { contentsOf } from '../value/contents'
import { sharedLayout } from '../value/layout'
import { isReplaced, pairBy, pairSame, type Identity } from './identity'
import { match, type Slot } from './match'
import { isRenamed, nameOf } from './place'

type Entry = Pick<Slot, 'index' | 'key' | 'value'>

/** Where a version holds an object that differs from the base's. */
export interface VersionPlace extends Entry {
  readonly parent: VersionPlace | undefined
  /** The address of the object in the base that this is a version of. */
  address?: string
  /** By index. */
  children?: Map<number, VersionPlace>
  /** Whether it took the place of another value under its key, and so cannot just be taken out. */
  replaces?: boolean
}

/** What became of an object of the base. With no `place`, it was removed. */
export interface Fate extends Entry {
  /** The positions that lead to it in the base. */
  readonly address: string
  /** The same container in the version, unless that is gone too. */
  readonly home: VersionPlace | undefined
  readonly replaced?: boolean
  place?: VersionPlace
  /** Set if it went to another place. A doubtful move is not followed, and so has no `place`. */
  move?: 'sure' | 'likely' | 'doubtful'
}

const MAX_IDS_COMPARED = 1000

function shareAnId({ idOf }: Identity, a: unknown, b: unknown): boolean {
  const ids = new Set<unknown>()
  return [a, b].some((container, side) => {
    let count = 0
    for (const [, row] of contentsOf(container)!.entries()) {
      if (++count > MAX_IDS_COMPARED) break
      if (!side) ids.add(idOf(row))
      else if (idOf(row) !== undefined && ids.has(idOf(row))) return true
    }
    return false
  })
}

type Holder = { readonly value: unknown }

/** How sure it is that a row which left `home` is the one, with its id, that came to `place`. */
export function gradeMove(
  identity: Identity,
  { value, home }: Holder & { readonly home: Holder | undefined },
  place: Holder & { readonly parent: Holder | undefined },
): Fate['move'] {
  if (identity.equal(value, place.value)) return 'sure'
  if (!sharedLayout(value, place.value)) return undefined
  if (home === place.parent) return 'sure'
  const id = identity.idOf(value)
  const [before, after] = [value, place.value].map((row) =>
    Object.fromEntries(Object.entries(row as object).filter(([, field]) => field !== id)),
  ) as [object, object]
  if (nameOf(before) !== undefined && !isRenamed(before, after)) return 'sure'
  const within = (a: object, b: object) => Object.keys(a).every((key) => key in b)
  if (!within(before, after) && !within(after, before)) return undefined
  // A row with no text has no name to lose.
  if (!Object.values(before).some((field) => typeof field === 'string' && field)) return 'sure'
  return home && shareAnId(identity, home.value, place.parent!.value) ? undefined : 'likely'
}

function childOf(parent: VersionPlace, { index, key, value }: Entry): VersionPlace {
  const children = (parent.children ??= new Map<number, VersionPlace>())
  return children.get(index) ?? children.set(index, { parent, index, key, value }).get(index)!
}

/** The rows with ids inside these values, as when shapes are grouped. `make` may pass an entry over. */
function rowsInside<T extends Entry>(
  { idOf }: Identity,
  outers: T[],
  make: (outer: T, entry: Entry) => T | undefined,
): T[] {
  const rows: T[] = []
  const ancestors: unknown[] = []
  const visit = (outer: T, depth: number) => {
    const contents = contentsOf(outer.value)
    if (!contents || contents.kind === 'set') return
    checkDescent(ancestors, depth, outer.value)
    const names = contents.kind === 'record' && Reflect.ownKeys(outer.value as object)
    let index = -1
    for (const [key, value] of contents.entries()) {
      index = names ? names.indexOf(key as string, index + 1) : index + 1
      const inner = isObject(value) && make(outer, { index, key, value })
      if (!inner) continue
      const id = idOf(value)
      if (id !== undefined && (!names || String(id) === key)) rows.push(inner)
      visit(inner, depth + 1)
    }
  }
  for (const outer of outers) visit(outer, 0)
  return rows
}

/** The fate of each object of `base` that `version` has changed, moved or removed, by address. */
export function trace(identity: Identity, base: unknown, version: unknown) {
  const root: VersionPlace = { parent: undefined, index: 0, key: 0, value: [version], address: '' }
  const fates = new Map<string, Fate>()
  let departures: Fate[] = []
  let arrivals: VersionPlace[] = []
  const ancestors: unknown[] = []

  function walk(source: unknown, home: VersionPlace, depth: number) {
    const layout = source !== home.value && sharedLayout(source, home.value)
    if (!layout || contentsOf(source)!.kind === 'set') return
    checkDescent(ancestors, depth, source, home.value)
    const { old, now } = match(identity, layout, source, home.value)
    const continues = (before?: Slot, after?: Slot) =>
      isObject(before?.value) &&
      isObject(after?.value) &&
      !isReplaced(identity, before.value, after.value)
    for (const slot of old) {
      const { index, key, value, partner } = slot
      const address = `${home.address}/${index}`
      if (!isObject(value) || fates.has(address)) continue
      const fate: Fate = { index, key, value, address, home, replaced: !!partner }
      fates.set(address, fate)
      if (!continues(slot, partner)) departures.push(fate)
      else follow(fate, childOf(home, partner!), depth + 1)
    }
    for (const slot of now) {
      if (!isObject(slot.value) || continues(slot.partner, slot)) continue
      arrivals.push(Object.assign(childOf(home, slot), { replaces: !!slot.partner }))
    }
  }

  function follow(fate: Fate, place: VersionPlace, depth: number) {
    fate.place = place
    place.address = fate.address
    walk(fate.value, place, depth)
  }

  /** Links what left to what entered, and says whether that found any move. */
  function link(left: Fate[], entered: VersionPlace[]): boolean {
    const linked = new Set<VersionPlace | undefined>()
    const isInLinked = ({ parent }: VersionPlace): boolean =>
      !!parent && (linked.has(parent) || isInLinked(parent))
    for (const pair of pairSame<Fate | VersionPlace>(
      identity,
      left,
      entered,
      ({ value }) => value,
    )) {
      const [fate, place] = pair as [Fate, VersionPlace]
      // Inside a removed row and a new one, the same object is a shared default and no move.
      if (!fate.home && place.parent!.address === undefined) continue
      if (isInLinked(place) || (fates.get(fate.address) ?? fate) !== fate) continue
      fate.move = gradeMove(identity, fate, place)
      if (!fate.move) continue
      linked.add(place)
      fates.set(fate.address, fate)
      follow(fate, place, 0)
    }
    departures = departures.filter(({ place }) => !place)
    arrivals = arrivals.filter(({ address }) => address === undefined)
    return linked.size > 0
  }

  walk([base], root, 0)
  let innerDepartures: Fate[]
  let innerArrivals: VersionPlace[]
  do {
    while (link(departures, arrivals));
    innerDepartures = rowsInside(identity, departures, (outer, entry): Fate | undefined => {
      const address = `${outer.address}/${entry.index}`
      return fates.has(address) ? undefined : { ...entry, address, home: undefined }
    })
    innerArrivals = rowsInside(identity, arrivals, (outer, entry) => {
      const place = childOf(outer, entry)
      return place.address === undefined ? place : undefined
    })
  } while (link([...departures, ...innerDepartures], [...arrivals, ...innerArrivals]))

  const isNamedOnly = ({ value }: Entry) =>
    identity.idOf(value) === undefined && nameOf(value) !== undefined
  const [named, namesakes] = [departures.filter(isNamedOnly), arrivals.filter(isNamedOnly)]
  for (const [fate] of pairBy(named, namesakes, ({ value }) => nameOf(value)))
    fate.move = 'doubtful'
  return { root, fates }
}

/** The keys that lead to a place from the version's root. */
export const pathTo = ({ parent, key }: VersionPlace): unknown[] =>
  parent?.parent ? [...pathTo(parent), key] : []
