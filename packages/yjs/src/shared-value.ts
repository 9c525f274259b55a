import type { VarveError } from '@varve/core'
import { getState, Text, type Doc, type Map as SharedMap, type YEvent, type YMapEvent } from 'yjs'
import { adoptionKey, versionKey } from './layout/entries'
import { clientTag } from './layout/tags'
import { Mirror } from './mirror/mirror'
import type { Values } from './values'
import { EntryPlan } from './write/plan'
import { Removals } from './write/removals'
import { planSeed } from './write/seed'
import { editText, type TextPaths } from './write/text'

interface Settings {
  readonly name: string
  readonly version: number
  readonly text: TextPaths
}

interface Listeners {
  /** Someone else has written to the document. */
  onChange(): void
  /** An entry is passed over, or a row is lost. */
  onFault(error: VarveError): void
}

/** One value in a Yjs document, which can be read and replaced at the cost of what changes. */
export class SharedValue {
  private readonly map: SharedMap<unknown>
  private readonly mirror: Mirror
  private readonly removals: Removals
  /** The keys of the entries that the mirror has yet to take in. */
  private unread = new Set<string>()
  private isAllUnread = true
  /** Whether someone else has written since this client last began to. */
  private hasHeard = false

  constructor(
    private readonly doc: Doc,
    private readonly values: Values,
    private readonly settings: Settings,
    private readonly listeners: Listeners,
  ) {
    this.map = doc.getMap(settings.name)
    this.mirror = new Mirror(this.map, values, settings.version, listeners.onFault)
    this.removals = new Removals(values)
    this.map.observeDeep(this.observe)
  }

  /** Whether the document has a value at all. */
  get exists(): boolean {
    return this.mirror.root.exists
  }

  get isDamaged(): boolean {
    return this.mirror.malformed.size > 0
  }

  get value(): unknown {
    return this.mirror.value
  }

  /** Brings `value` up to date. Where it equals `similar`, it is made of the parts of that. */
  pull(...similar: [unknown?]) {
    const { unread, isAllUnread, mirror } = this
    if (unread.size || isAllUnread) {
      this.unread = new Set()
      this.isAllUnread = false
      mirror.take(isAllUnread ? undefined : unread)
    }
    mirror.read()
    if (similar.length) mirror.value = this.values.reuse(similar[0], mirror.value)
  }

  /** Writes the starting value. Throws, having written nothing, if it cannot be shared. */
  seed(value: unknown) {
    this.transact(planSeed(this.values, value, { ...this.settings, doc: this.doc, map: this.map }))
  }

  /** Tells clients of older versions to stop. */
  raiseVersion() {
    const key = versionKey(this.settings.version)
    if (this.mirror.version < this.settings.version)
      this.transact(() => (this.map.set(key, true), [key]))
  }

  /** Writes what differs from `value`. Throws, having written nothing, if it cannot be shared. */
  push(next: unknown, isUndo: boolean) {
    const { doc, map, mirror, removals } = this
    const clock = getState(doc.store, doc.clientID)
    const plan = new EntryPlan(mirror, removals, clientTag(doc.clientID), clock, isUndo)
    const { entries, newTexts, textEdits, removed } = plan.change(next, this.settings.text)
    if (!entries.size && !textEdits.length && !newTexts.size) return
    for (const tag of mirror.seeds.chosen) {
      const key = adoptionKey(tag, mirror.seeds.fillers.includes(tag))
      if (!map.has(key)) entries.set(key, true)
    }
    removals.remember(removed)
    this.hasHeard = false
    this.transact(() => {
      for (const [key, text] of newTexts) map.set(key, new Text(text))
      for (const [, text, before, after] of textEdits) editText(text, before, after)
      for (const [key, content] of entries) map.set(key, content)
      return [...newTexts.keys(), ...textEdits.map(([key]) => key), ...entries.keys()]
    })
    // A primitive is read back as it was written, so `next` is the value, unless others have written.
    if (plan.setsOnlyPrimitives && !this.hasHeard && this.unread.size === entries.size) {
      mirror.takeAs(next, this.unread)
      this.unread = new Set()
    }
  }

  stop() {
    this.map.unobserveDeep(this.observe)
  }

  /** Inside another's transaction, observers hear of a write only later, so its keys are noted here. */
  private transact(write: () => string[]) {
    try {
      this.doc.transact(() => write().forEach((key) => this.unread.add(key)), this)
    } catch (error) {
      // The write stands. It is one of the document's listeners that threw.
      console.error(error)
    }
  }

  private readonly observe: Parameters<SharedMap<unknown>['observeDeep']>[0] = (
    events,
    { origin },
  ) => {
    if (origin === this) return
    this.hasHeard = true
    for (const event of events as YEvent<SharedMap<unknown>>[]) {
      const keys =
        event.target === this.map ? (event as YMapEvent<unknown>).keysChanged : [event.path[0]]
      for (const key of keys) this.unread.add(key as string)
    }
    this.listeners.onChange()
  }
}
