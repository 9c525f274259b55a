// A restart replaces a part of the state with one that owes nothing to it, as a sign-out does.
// Whatever could later write the old part back must hear of it: commits alone do not tell, since
// the old and the new value may be the same.
import type { Path } from '../value/path'
import { WRITER } from './inside'
import { shielded } from './shielded'
import type { Cursor } from './types'
import type { Writer } from './writer'

export interface Restart {
  /** Whether anything at or under this path of the store is replaced. */
  touches(path: Path): boolean
  /** An earlier value of that path, with the replaced part as it is by default. */
  strip(value: unknown, path: Path): unknown
}

/** Runs just before the write. What it returns runs just after, before subscribers are woken. */
type Listener = (restart: Restart) => () => void

type Source = Pick<Cursor<unknown>, 'root' | 'path'>

/** Registered, so that any copy of the package finds it. */
const LISTENERS: unique symbol = Symbol.for('varve.restartListeners')

interface Root {
  readonly [WRITER]?: Writer & { [LISTENERS]?: Set<Listener> }
}

/** Reports each restart that touches the source. Returns the function that stops that. */
export function onRestart({ root, path }: Source, listener: Listener): () => void {
  const writer = (root as Root)[WRITER]
  const listeners = writer && (writer[LISTENERS] ??= new Set())
  const filtered: Listener = (restart) => (restart.touches(path) ? listener(restart) : () => {})
  listeners?.add(filtered)
  return () => void listeners?.delete(filtered)
}

/** Makes `write` a restart. An error in one listener does not keep it from the others. */
export function restartWith({ root }: Source, restart: Restart, write: () => void) {
  const writer = (root as Root)[WRITER]
  root.batch(() => {
    if (writer) {
      writer.nextRestart.touches = restart.touches
      writer.nextRestart = writer.nextRestart.next = {}
    }
    const endings = Array.from(writer?.[LISTENERS] ?? [], (listener) => listener(restart))
    try {
      write()
    } finally {
      for (const end of endings) shielded(end)
    }
  })
}
