import { recheckAfterBatches } from '../store/open-batches'
import { PathTree } from '../store/path-tree'
import { readKey } from '../value/path'
import { PRESENT, watch, type Link } from './link'
import { checkSource } from './source'

/** One subscription to a link, which wakes only those whose entry differs from one version to the next. */
class EntryWatchers {
  private readonly watchers = new PathTree<() => void>()
  private seen: unknown
  private stop: (() => void) | undefined

  constructor(private readonly rows: Link) {}

  /**
   * Gives `undefined` if the link has changed and we have yet to hear of it, as in a batch. Such a
   * watcher knows a version that no comparison starts from.
   */
  add(key: unknown, wake: () => void): (() => void) | undefined {
    const present = this.rows.read(PRESENT)
    if (this.stop && present !== this.seen) return undefined
    this.seen = present
    this.stop ??= watch(this.rows, () => this.announce())
    const remove = this.watchers.add([key], wake)
    return () => {
      remove()
      if (!this.watchers.isEmpty()) return
      this.stop?.()
      this.stop = this.seen = undefined
    }
  }

  private announce() {
    const before = this.seen
    this.seen = this.rows.read(PRESENT)
    const woken: (() => void)[] = []
    this.watchers.walk(this.seen, before, (wake) => woken.push(wake))
    const errors: unknown[] = []
    for (const wake of woken) {
      try {
        wake()
      } catch (error) {
        errors.push(error)
      }
    }
    if (errors.length) throw errors[0]
  }
}

const watchersOf = /* @__PURE__ */ new WeakMap<Link, EntryWatchers>()

function watchEntry(rows: Link, key: Link, notify: () => void): () => void {
  if (!watchersOf.has(rows)) watchersOf.set(rows, new EntryWatchers(rows))
  let leave: (() => void) | undefined

  /** Listens for the present key, or else for any change, and tries again at the next. */
  function listen() {
    const leaveOld = leave
    // A function of its own each time, since the old one leaves after the new one has come.
    const wakeAgain = () => wake()
    leave = undefined
    try {
      leave = watchersOf.get(rows)!.add(key.read(PRESENT), wakeAgain)
    } finally {
      leave ??= watch(rows, wakeAgain)
      leaveOld?.()
    }
  }

  function wake() {
    if (!leave) return
    recheckAfterBatches(wake)
    listen()
    notify()
  }

  listen()
  const leaveKey = watch(key, wake)
  return () => {
    leaveKey()
    leave?.()
    leave = undefined
  }
}

/** The entry of `rows` at a key or an index. */
export const entryOf = (rows: Link, key: Link): Link => ({
  read(moment) {
    const all = rows.read(moment)
    checkSource(all)
    return readKey(all, key.read(moment))
  },
  inputs: () => [rows, key],
  isEntry: true,
  subscribe: (notify) => watchEntry(rows, key, notify),
})
