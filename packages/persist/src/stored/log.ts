import { applyPatches, VarveError } from '@varve/core'
import { isObject, settle, UNCHECKED, type Settled } from '@varve/core/internal'
import { codeOf } from '../errors'
import type { Settings } from '../settings'
import { BREAK, type Task } from '../task'
import type { Path } from '../values'
import type { Change } from './changes'
import { covers, extend, idsOf } from './ids'
import type { JournalEntry } from './journal'
import { readLines } from './lines'
import {
  corrupt,
  isFirstFormat,
  lengthOf,
  readBody,
  readHeader,
  type ChangeHeader,
} from './records'
import { roomAfter, successor, type Revision } from './revision'

/** Changes are applied this many characters at a time, so that an array is not copied for each. */
const BATCH = 50_000
/** The first format has a checkpoint in one line. One this long is folded at the first chance. */
const LONG_LINE = 1_000_000

/** Whether an error means that the bytes are bad, rather than that this app cannot read them. */
export const isDamage = (error: unknown): error is VarveError =>
  ['invalid-data', 'invalid-patch'].includes(codeOf(error)!) ||
  // With a cause, it is this engine's call stack that was too small.
  (codeOf(error) === 'too-deep' && !(error as Error).cause)

function fieldsOf(body: unknown, field: 'state' | 'patches') {
  if (isObject(body) && field in body) {
    const { deleted = [], history, [field]: content } = body as Record<string, unknown>
    const isPath = (path: unknown) => Array.isArray(path) && !path.some(isObject)
    if (Array.isArray(deleted) && [...deleted].every(isPath)) {
      if (field === 'state' || Array.isArray(content)) {
        return { content, deleted: deleted as Path[], history: history as JournalEntry | undefined }
      }
    }
  }
  throw corrupt(`a record has no ${field}, or a malformed list of deleted defaults.`)
}

interface Pending {
  readonly patches: Change[]
  readonly deleted: Path[]
  readonly revision: Revision
}

/**
 * Reads changes on top of a state, up to the first damaged one. A change that was written on another
 * state than the one it follows lost a race, and is passed over.
 */
export class Log {
  /** What the records so far amount to. */
  revision: Revision
  /** The latest of this tab's own records that is part of `revision`. */
  own: Revision | undefined
  /** What is wrong with the records that were left out. */
  damage: VarveError | undefined
  /** Closing pages' changes that lost a race, and that nobody has made again. */
  orphans: ChangeHeader[] = []
  /** Every change that was met, by its id. */
  readonly changes = new Map<string, ChangeHeader & { readonly text: string }>()
  /** The entries of histories, and the id of the record that had the last. */
  readonly journal = { entries: [] as JournalEntry[], id: '' }
  /** Is told how many more characters have been read. */
  onRead: ((length: number) => void) | undefined
  private readonly counted = new Set<string>()

  constructor(
    readonly start: Revision,
    /** The app's version that the records are in. */
    readonly version: number,
    /** This tab's records that are on their way. */
    private readonly sent: ReadonlyMap<string, Revision>,
    private readonly settings: Settings,
  ) {
    this.revision = start
  }

  /** Reads a checkpoint and the changes after it. Throws if the checkpoint cannot be read. */
  static *open(
    texts: readonly string[],
    sent: Log['sent'],
    settings: Settings,
    onRead: Log['onRead'],
  ): Task<Log> {
    const header = readHeader(texts[0]!)
    if ('base' in header) throw corrupt('it has changes but no checkpoint.')
    const { id, after, version } = header
    if (version > settings.version) {
      const reason = `it has version ${version}, and this app knows up to ${settings.version}.`
      throw new VarveError('newer-version', reason)
    }
    const [lines, rest] = readBody(texts)
    const body = yield* readLines(lines, settings.codec, levelFor(version, settings), onRead)
    const { content: value, deleted, history } = fieldsOf(body, 'state')
    const isSlow = lines[0]!.length > LONG_LINE && isFirstFormat(texts[0]!)
    const room = isSlow ? -1 : roomAfter(lengthOf(lines))
    const log = new Log({ id, after, value, deleted, room }, version, sent, settings)
    for (const known of idsOf(header)) log.own = sent.get(known) ?? log.own
    if (history) log.noteHistory(history, id)
    log.onRead = onRead
    yield* log.follow(rest)
    return log
  }

  /** Whether `revision` has what the record `id` changed. */
  has(id: string): boolean {
    return this.counted.has(id) || covers(this.revision, id)
  }

  *readChange(text: string) {
    const body = yield* readLines(readBody([text])[0], this.settings.codec, UNCHECKED)
    const { content, ...fields } = fieldsOf(body, 'patches')
    return { patches: content as Change[], ...fields }
  }

  *follow(texts: readonly string[]): Task {
    let pending: Pending[] = []
    let length = 0
    try {
      for (const text of texts) {
        const header = readHeader(text)
        if (!('base' in header)) throw corrupt('its log holds a second checkpoint.')
        const { id, base, closing, rescues, drops } = header
        const tip = pending.at(-1)?.revision ?? this.revision
        this.changes.set(id, { ...header, text })
        if (base !== tip.id) {
          if (closing !== undefined && !covers(tip, id)) this.orphans.push(header)
          continue
        }
        const revision = successor(tip, header, text.length)
        const own = this.sent.get(id)
        if (own) {
          this.revision = { ...own, room: revision.room }
          pending = []
        } else {
          const { patches, deleted, history } = yield* this.readChange(text)
          if (history) this.noteHistory(history, id)
          pending.push({
            patches,
            deleted,
            revision: history ? { ...revision, journal: undefined } : revision,
          })
        }
        this.own = own ?? this.sent.get(rescues!) ?? this.own
        this.counted.add(id)
        const settled = drops ? extend(revision, drops) : revision
        this.orphans = this.orphans.filter((orphan) => !covers(settled, orphan.id))
        if ((length += text.length) < BATCH) continue
        this.apply(pending.splice(0))
        if (this.damage) return
        this.onRead?.(length)
        length = 0
        yield BREAK
      }
    } catch (error) {
      if (!isDamage(error)) throw error
      this.damage = error
    }
    this.apply(pending)
  }

  /** The state after a record, whether it counted or not. `known` has states from before `start`. */
  *stateAt(id: string, known: ReadonlyMap<string, unknown>): Task<[unknown] | undefined> {
    const { start, revision, changes } = this
    const chain: string[] = []
    while (
      id !== start.id &&
      id !== revision.id &&
      changes.has(id) &&
      chain.length <= changes.size
    ) {
      chain.push(changes.get(id)!.text)
      id = changes.get(id)!.base
    }
    const origin = [revision, start].find((state) => state.id === id)
    if (!origin && !known.has(id)) return undefined
    let value = origin ? origin.value : known.get(id)
    let [patches, length] = [[] as Change[][], 0]
    try {
      for (const text of chain.reverse()) {
        patches.push((yield* this.readChange(text)).patches)
        if ((length += text.length) < BATCH) continue
        value = applyPatches(value, patches.flat())
        ;[patches, length] = [[], 0]
        yield BREAK
      }
      return [applyPatches(value, patches.flat())]
    } catch {
      return undefined
    }
  }

  private noteHistory(entry: JournalEntry, id: string) {
    this.journal.entries.push(entry)
    this.journal.id = id
  }

  /** Applies all of the changes at once. If one does not fit, halving finds the last that does. */
  private apply(pending: readonly Pending[]) {
    const start = this.revision
    let [good, bad] = [0, pending.length + 1]
    for (let count = pending.length; count > good; count = (good + bad) >>> 1) {
      const changes = pending.slice(0, count)
      const deleted = changes.flatMap((change) => change.deleted)
      try {
        const value = applyPatches(
          start.value,
          changes.flatMap((change) => change.patches),
        )
        const level = levelFor(this.version, this.settings)
        this.revision = {
          ...changes.at(-1)!.revision,
          value: level === UNCHECKED ? value : settle(value, level),
          deleted: deleted.length > 0 ? start.deleted.concat(deleted) : start.deleted,
        }
        good = count
      } catch (error) {
        this.damage = corrupt(`a change does not fit the state. ${(error as Error).message}`)
        bad = count
      }
    }
  }
}

/** A migration may change its argument in place, so data that awaits one is not frozen. */
const levelFor = (version: number, settings: Settings): Settled =>
  version < settings.version ? UNCHECKED : settings.level
