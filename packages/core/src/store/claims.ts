// Which add-ons keep which parts of a store. A copy that `persist` loads into shared data would be
// sent as an edit, and bring back what others have deleted, so that pair is refused.
import { refuse } from '@varve/collections/protocol'
import { showPath, startsWith, type Path } from '../value/path'
import type { Cursor } from './types'

interface Claim {
  readonly holder: 'persist' | 'syncYjs'
  readonly path: Path
  /** Whether it keeps any of what lies at a path below its own. */
  readonly reaches: (below: Path) => boolean
}

const claims = new WeakMap<object, Set<Claim>>()

const covers = (outer: Claim, { path }: Claim) =>
  startsWith(path, outer.path) && outer.reaches(path.slice(outer.path.length))

function overlap(a: Claim, b: Claim): boolean {
  return a.path.length === b.path.length
    ? covers(a, b) && covers(b, a)
    : covers(a, b) || covers(b, a)
}

/** Notes that an add-on keeps a cursor's value, until the returned function is called. */
export function claim(
  { root, path }: Pick<Cursor<unknown>, 'root' | 'path'>,
  holder: Claim['holder'],
  reaches: Claim['reaches'] = () => true,
): () => void {
  const own = { holder, path, reaches }
  const held = claims.get(root) ?? new Set()
  for (const other of held) {
    if ((holder === 'persist' && other.holder === 'persist') || !overlap(own, other)) continue
    const advice =
      holder === other.holder
        ? 'Dispose of that link first. For several transports, give one document several providers.'
        : "A saved copy would bring back what others have deleted. Keep shared data offline with y-indexeddb, and leave it out of persist with a narrower cursor or the option 'omit'."
    const where = other.path.length ? showPath(other.path) : 'the whole state'
    refuse(`${holder}: ${other.holder} keeps some of the same data, at ${where}. ${advice}`)
  }
  claims.set(root, held.add(own))
  return () => void held.delete(own)
}
