import { derive, ImmutableSet, SortedSet } from 'varve'
import { populationOf, type Place, type Places } from '../data/place'
import { changedRows } from './changes'
import { places } from './store'

/** The default order sorts tuples, so the largest place comes first with no comparator. */
type RankKey = readonly [negativePopulation: number, id?: string]

const rankKey = (place: Place): RankKey => [-populationOf(place), place.id]

export interface Indexes {
  readonly rows: Places
  readonly ranking: SortedSet<RankKey>
  /** Every id, ready for "select all". */
  readonly ids: ImmutableSet<string>
}

function build(rows: Places): Indexes {
  const all = rows.toArray()
  return {
    rows,
    ranking: SortedSet.from(all.map(rankKey)),
    ids: ImmutableSet.from(all.map((place) => place.id)),
  }
}

function advance(last: Indexes, rows: Places): Indexes {
  // Building is quicker than adding or removing most of the rows one by one.
  if (Math.abs(rows.size - last.rows.size) * 2 > rows.size) return build(rows)
  const { removed, added } = changedRows(last.rows, rows)
  const ranking = last.ranking.edit()
  const ids = last.ids.edit()
  const staying = new Set(added.map((place) => place.id))
  for (const place of removed) {
    ranking.delete(rankKey(place))
    if (!staying.has(place.id)) ids.delete(place.id)
  }
  for (const place of added) {
    ranking.add(rankKey(place))
    ids.add(place.id)
  }
  return { rows, ranking: ranking.snapshot(), ids: ids.snapshot() }
}

let last: Indexes | undefined

/** Kept up from the diff, whatever changed the rows: an edit, the feed, undo or another tab. */
export const indexes = derive([places], (rows) => (last = last ? advance(last, rows) : build(rows)))

/** One more than the number of larger places, so equal places share a rank. O(log n). */
export const rankOf = ({ ranking }: Indexes, population: number) =>
  ranking.rank([-population]).index + 1
