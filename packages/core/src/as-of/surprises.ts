// For development: the ways in which a replayed write can do something that its author did not mean.
import { inDevelopment, isObject, protocolOf, type Collection } from '@varve/collections/protocol'
import { diff } from '../diff/diff'
import { identityOf } from '../merge/identity'
import type { Store } from '../store/types'
import { readKey, readPath, showPath, type Path } from '../value/path'
import { keptStates } from './values'
import { canRehearse, type Write } from './write'

const sizeOfSequence = (value: unknown) =>
  Array.isArray(value)
    ? value.length
    : protocolOf(value)?.kind === 'sequence'
      ? (value as Collection).size
      : undefined

/** The place of a row that the write names by index, if `base` has another row there. */
function shiftedRow(write: Write, base: unknown): Path | undefined {
  const { intent, previous, state, store } = write
  const options = { rowId: store.rowId }
  const { idOf } = identityOf(options)
  const edited = (before: unknown, after: unknown) =>
    diff(before, after, options)
      .filter(({ op }) => op === 'replace')
      .map(({ path }) => path)
  // A recipe that finds its row by id edits another index in `base`, and is in no danger.
  const inBase = new Set(edited(base, write.replay(base)).map(showPath))
  const inBoth = edited(previous, state).filter((path) => inBase.has(showPath(path)))
  for (const path of [intent.path, ...inBoth]) {
    let sides = [previous, base]
    for (const [depth, key] of path.entries()) {
      const [size, sizeInBase] = sides.map(sizeOfSequence)
      sides = sides.map((side) => readKey(side, key))
      const [id, idInBase] = sides.map(idOf)
      const isOtherRow = id === undefined ? size !== sizeInBase : !Object.is(id, idInBase)
      if (size !== undefined && sides[0] !== sides[1] && isOtherRow) return path.slice(0, depth + 1)
    }
  }
}

/** Whether the value that was set has a change in it that `base` lacks. */
function carriesChanges({ intent: { path }, previous, state }: Write, base: unknown): boolean {
  const [shown, latest, value] = [base, previous, state].map((each) => readPath(each, path))
  if (!isObject(shown) || !isObject(value)) return false
  return diff(shown, latest).some(
    (patch) => 'value' in patch && Object.is(readPath(value, patch.path), patch.value),
  )
}

function surprisesOf(write: Write, base: unknown): string[] {
  const { path, recipe } = write.intent
  const row = shiftedRow(write, base)
  return [
    row &&
      `A write to ${showPath(row)} has gone to another row than the one on screen, because a pending transition moves rows. Find the row by its id inside the recipe, or keep rows in a map.`,
    write.isUnsteady &&
      `A recipe at ${showPath(path)} ran again because a transition is pending, and gave another result. Until the transition ends, the screen shows what its first run changed. Read clocks and make ids before the update.`,
    !recipe &&
      carriesChanges(write, base) &&
      `The value set at ${showPath(path)} holds a change of a pending transition, which now shows early. get() runs ahead of the screen: use update(), and read from its draft.`,
  ].filter((surprise) => typeof surprise === 'string')
}

/** The screen now shows `write` as replayed on `base`. */
function warnOfReplay(write: Write, base: unknown) {
  if (write.intent.isChange || Object.is(base, write.previous)) return
  inDevelopment((warn) => surprisesOf(write, base).forEach(warn))
}

/** A write has thrown. `rehearse` tries it on another state. */
function warnOfFailure(store: Store<unknown>, path: Path, rehearse: (base: unknown) => unknown) {
  const others = keptStates(store).filter((state) => !Object.is(state, store.get()))
  if (!others.some((state) => canRehearse(() => rehearse(state)))) return
  inDevelopment((warn) =>
    warn(
      `A write to ${showPath(path)} fits the screen but has failed in the store, which is ahead of it, as during a transition. Find the row by its id inside the recipe, and allow for its being gone.`,
    ),
  )
}

/** Absent in production. The protocol's development.ts explains the `try`. */
export const surprises = /* @__PURE__ */ (() => {
  try {
    if (process.env.NODE_ENV !== 'production') return { warnOfReplay, warnOfFailure }
  } catch {
    return { warnOfReplay, warnOfFailure }
  }
})()
