import type { PersistStorage } from '../storage/types'
import { covers, idsOf } from '../stored/ids'
import type { Prepared, Revision } from '../stored/revision'

/** A state that the log may be at, `unless` the record with that id has arrived. */
export interface Tip {
  readonly revision: Revision
  readonly unless?: string | undefined
  /** Set for a change that only this tab would make again, if it lost a race. */
  readonly needsThisTab?: boolean
}

/** This tab's records that are on their way: a read has yet to show whether they counted. */
export class Outbox {
  readonly sent = new Map<string, Revision>()
  /** How many records have ever been sent. Work that has waited tells by this if it is behind. */
  count = 0
  /** Settles when every change so far has arrived or failed. */
  arrived: Promise<unknown> | undefined
  /** Where the records on their way lead. There are two after one that may never arrive. */
  tips: readonly Tip[] = []
  private onNoteDropped: (() => void) | undefined

  constructor(
    private readonly storage: PersistStorage,
    private readonly key: string,
  ) {}

  /** Notes a checkpoint, which a closing page may not finish. */
  addCheckpoint(base: Revision, revision: Revision) {
    this.add(revision)
    this.doubt(base, revision)
  }

  /** Hands a change to the storage before it returns. */
  append(base: Revision, { record, revision }: Prepared, isClosing = false): Promise<void> {
    this.add(revision)
    const tips = (this.tips = [{ revision, needsThisTab: !isClosing }])
    const appending = (async () => this.storage.append!(this.key, record))()
    const ended = appending.catch(() => this.tips === tips && this.doubt(base, revision))
    this.arrived = this.arrived ? this.arrived.then(() => ended) : ended
    return appending
  }

  /** Counts as a record, so that none that was begun earlier is taken to have the note's edits. */
  addNote(onDropped: () => void) {
    this.onNoteDropped = onDropped
    this.count++
  }

  dropNote() {
    this.onNoteDropped?.()
    this.onNoteDropped = undefined
  }

  /** The states that the log may be at when a change that is sent now reaches it. */
  tipsAfter(head: Revision): readonly Tip[] {
    const newest = this.tips.at(-1)?.revision
    const isAhead =
      newest && this.sent.has(newest.id) && idsOf(head).every((id) => covers(newest, id))
    return isAhead ? this.tips : [{ revision: head }]
  }

  private add(revision: Revision) {
    this.sent.set(revision.id, revision)
    this.count++
  }

  private doubt(base: Revision, revision: Revision) {
    this.tips = [{ revision: base, unless: revision.id }, { revision }]
  }
}
