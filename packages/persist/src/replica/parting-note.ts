// A change needs a checkpoint to follow. A page that leaves without one (while it loads, on a first
// visit, after a reset) puts its edits in a note, with the state that they were made on. The next
// reader merges them, unless the log has the note's id by then. An empty note says only that edits
// were left which could not be written down.
import { applyPatches, VarveError } from '@varve/core'
import { UNCHECKED } from '@varve/core/internal'
import { codeOf } from '../errors'
import type { Settings } from '../settings'
import { noteBoxOf, type LeftRecord } from '../storage/note-box'
import { storableChanges, type Change } from '../stored/changes'
import { deletedDefaults } from '../stored/defaults'
import { covers } from '../stored/ids'
import { readLines, writeLines } from '../stored/lines'
import { corrupt, readBody, readHeader, writeRecord } from '../stored/records'
import { migrate } from '../stored/upgrade'
import { runNow, type Task } from '../task'
import { setAside } from './aside'
import { upgrade } from './load'
import type { Replica } from './replica'
import { reportLoss, type Merged } from './rescue'

/** A longer note would hold up the page, and crowd localStorage. */
const LONGEST_NOTE = 2 ** 20

/** The text of a note, or `undefined` if there are no edits. */
function writeNote(id: string, base: unknown, value: unknown, settings: Settings) {
  const { codec, selection, version } = settings
  try {
    const state = selection.take(base, base)
    const patches = storableChanges(state, value, settings)
    if (!patches.length) return undefined
    const lines = runNow(writeLines({ state, patches }, codec, LONGEST_NOTE, () => {}))
    return lines ? writeRecord({ id, version, after: [] }, lines).text : ''
  } catch {
    return ''
  }
}

/** Holds a note of the unsaved edits. `id` is that of a record which, if it arrives, has them all. */
export function holdNote(replica: Replica, id: string) {
  const { settings, resets, empty, live, outbox } = replica
  const box = noteBoxOf(settings.storage)
  const base = resets.plans.size > 0 ? empty.value : replica.base
  const text = box && writeNote(id, base, live.get(), settings)
  if (text !== undefined) outbox.addNote(box!.hold(settings.key, { id, text }))
}

/** The state that a note's edits make of `stored`, or of their own if the key holds nothing. */
function* applyNote(
  replica: Replica,
  { text }: LeftRecord,
  stored: [unknown] | undefined,
): Task<Merged> {
  const { settings, empty } = replica
  const { codec, defaults, merging } = settings
  const header = readHeader(text)
  if ('base' in header) throw corrupt('it is a change.')
  const { version } = header
  if (version > settings.version) throw new VarveError('newer-version', 'it is of a later release.')
  const read = () =>
    readLines(readBody([text])[0], codec, UNCHECKED) as Task<{ state: unknown; patches: Change[] }>
  const { state, patches } = yield* read()
  const edited = applyPatches(state, patches)
  if (!stored) {
    const deleted = deletedDefaults(defaults, patches, edited)
    return { value: (yield* upgrade(replica, { ...empty, value: edited, deleted }, version)).value }
  }
  // A migration may change its argument in place, so the two must share nothing.
  const base = version < settings.version ? (yield* read()).state : state
  const before = yield* migrate(base, version, settings)
  return merging.merge('overwrite', before, yield* migrate(edited, version, settings), stored[0])
}

/** Makes the edits in other pages' notes this tab's own. Its other edits began at `base`. */
export function* takeNotes(replica: Replica, base: unknown): Task {
  const { storage, key } = replica.settings
  if (replica.live.isDetached) return
  let stored: [unknown] | undefined = replica.head.id ? [base] : undefined
  for (const note of noteBoxOf(storage)?.find(key) ?? []) {
    const { id, text } = note
    if (!text) {
      const fault = `A page left before it had saved its last edits to "${key}", and could not keep a copy of them.`
      reportLoss(replica, id, new VarveError('storage-failed', fault))
    } else if (!covers(replica.head, id)) {
      try {
        const applied: Merged = yield* applyNote(replica, note, stored)
        replica.adopt(base, replica.head, applied.value)
        replica.live.onConflicts(applied.conflicts ?? [])
        stored = [(base = applied.value)]
      } catch (cause) {
        if (codeOf(cause) === 'newer-version') continue
        const aside = yield* setAside(storage, key, [text])
        const fault = `The last edits of a page that left no longer fit, and are kept as "${aside}".`
        reportLoss(replica, id, new VarveError('conflict', fault, { cause }))
      }
    }
    note.discard()
  }
}
