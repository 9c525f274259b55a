import { createStore, VarveError, type Commit, type Cursor } from '@varve/core'
import { HISTORY_LABELS, isInRecipe, mergeVersions, shielded, showPath } from '@varve/core/internal'
import type { Doc } from 'yjs'
import { checkValid, explained } from './checks'
import { SharedValue } from './shared-value'
import type { YjsOptions, YjsStatus } from './types'
import { Values } from './values'
import { mergeText } from './write/text'

/** Keeps a cursor and a document's value the same. */
export class Synchronizer {
  readonly status = createStore<YjsStatus>('synced')
  private readonly values: Values
  private readonly shared: SharedValue
  private readonly stopCommits: () => void
  /** The cursor's value as of the last commit that was reported. */
  private local: unknown
  /** The way from here to `local` is the edits that the document lacks. */
  private base: unknown
  /** The last value that `validate` accepted. */
  private accepted: [value: unknown] | undefined
  /** After a devtools jump: what `local` and `base` were before it. */
  private jump: { readonly local: unknown; readonly base: unknown } | undefined
  /** The message of the error that keeps the two apart, so that it is reported once. */
  private failure: string | undefined
  private phase: 'idle' | 'syncing' | 'stopped' = 'idle'
  private isDue = false
  /** Whether the last commit was a history's. */
  private isUndo = false

  constructor(
    private readonly cursor: Cursor<unknown>,
    doc: Doc,
    private readonly options: YjsOptions,
    /** The value for an empty document, given the cursor's. */
    private readonly startFor: (value: unknown) => unknown,
  ) {
    const { name = 'varve', version = 1, text = [] } = options
    this.values = new Values(cursor, options)
    this.local = this.base = cursor.get()
    this.shared = new SharedValue(
      doc,
      this.values,
      { name, version, text },
      {
        onChange: () => this.sync(),
        onFault: (error) => this.report(error),
      },
    )
    this.stopCommits = cursor.onCommit((commit) => this.hear(commit))
    this.sync()
  }

  /** Whether the document has had a value. */
  get hasStarted(): boolean {
    return this.shared.exists
  }

  dispose() {
    // Inside a commit listener, there may be edits that have yet to be reported.
    if (this.phase === 'idle' && !this.jump && !Object.is(this.local, this.cursor.get())) {
      this.local = this.cursor.get()
      this.sync()
    }
    this.stop('paused')
  }

  private stop(status: YjsStatus) {
    if (this.phase === 'stopped') return
    this.phase = 'stopped'
    this.stopCommits()
    this.shared.stop()
    shielded(() => this.status.set(status))
  }

  private report(error: VarveError) {
    const tell = () => shielded(() => (this.options.onError ?? console.error)(error))
    // Later, so that the handler can use what `syncYjs` returns, and is free to write.
    queueMicrotask(tell)
  }

  private hear({ state, origin, label }: Commit<unknown>) {
    this.isUndo = HISTORY_LABELS.includes(label)
    if (origin === 'travel') {
      const jump = (this.jump ??= { local: this.local, base: this.base })
      this.local = this.base = state
      if (Object.is(state, jump.local)) {
        // Later, so that whoever jumped has finished before the store changes again.
        queueMicrotask(() => {
          if (this.jump !== jump || !Object.is(this.local, jump.local)) return
          this.jump = undefined
          this.base = jump.base
          this.sync()
        })
      }
    } else this.local = state
    this.sync()
  }

  /** Sends what is new here, then shows what is new there. Calls that it causes wait their turn. */
  private sync() {
    this.isDue = true
    if (this.phase === 'syncing' || this.phase === 'stopped') return
    // A write now would join the recipe, and be lost if that fails.
    if (isInRecipe(this.cursor)) {
      return queueMicrotask(() => this.sync())
    }
    this.phase = 'syncing'
    while (this.isDue && this.phase === 'syncing') {
      this.isDue = false
      const error = this.exchange()
      if (error && error.message !== this.failure) this.report(error)
      this.failure = error?.message
      if (error?.code === 'newer-version') return this.stop('error')
    }
    if (this.phase !== 'syncing') return
    this.phase = 'idle'
    const hasFailed = this.failure !== undefined || this.shared.isDamaged
    const status = hasFailed ? 'error' : this.jump ? 'paused' : 'synced'
    if (status !== this.status.get()) shielded(() => this.status.set(status))
  }

  private exchange(): VarveError | undefined {
    const { shared } = this
    let error: VarveError | undefined
    const attempt = (what: string, run: () => void) => {
      try {
        run()
        return true
      } catch (cause) {
        error = explained(what, cause)
        return false
      }
    }
    const pull = (...similar: [unknown?]) =>
      attempt('Cannot read the document', () => shared.pull(...similar))
    const isFirst = !shared.exists
    if (!(isFirst ? pull(this.local) : pull())) return error

    let next = shared.value
    let isSent = true
    if (!shared.exists) {
      if (shared.isDamaged) return undefined
      const { local } = this
      const start = this.startFor(local)
      if (
        !attempt(
          'The starting value is not shared',
          () => (this.validate(start), shared.seed(start)),
        )
      )
        return error
      this.base = local
      if (!pull(start)) return error
      next = shared.value
    } else if (!Object.is(this.local, this.base)) {
      const { local } = this
      if (!attempt('An edit is not shared', () => (next = this.withEdits()))) return error
      this.jump = undefined
      isSent = attempt('An edit is not shared', () => this.send(local, next))
      if (isSent) {
        this.base = local
        if (!pull(next)) return error
        next = shared.value
      }
    }

    // With commits still to be reported, a write would take the place of edits that are not sent yet.
    if (this.jump || !Object.is(this.cursor.get(), this.local)) return error
    const isShown = attempt("The document's value is not shown", () => {
      if (isSent || !Object.is(next, this.local)) this.validate(shared.value)
      this.show(next)
    })
    if (isShown) shared.raiseVersion()
    return error
  }

  private validate(value: unknown) {
    if (this.accepted && Object.is(this.accepted[0], value)) return
    checkValid(this.options, value, this.accepted?.[0])
    this.accepted = [value]
  }

  /** The document's value with this client's edits. Those made in the past overwrite nothing newer. */
  private withEdits(): unknown {
    const { base, local, shared, jump } = this
    if (Object.is(base, shared.value)) return local
    const stance = jump ? 'yield' : 'overwrite'
    const identity = {
      ...this.values.identity,
      mergeWhole: mergeText.bind(null, this.options.text ?? []),
    }
    const merged = mergeVersions(identity, stance, [base, local, shared.value])
    for (const conflict of jump ? merged.conflicts : []) {
      const message = `An edit of ${showPath(conflict.path)}, made after a devtools jump, is not shared: the value has changed since.`
      this.report(new VarveError('conflict', message, { cause: conflict }))
    }
    return merged.value
  }

  private send(local: unknown, next: unknown) {
    this.validate(local)
    try {
      this.shared.push(next, this.isUndo)
    } catch (error) {
      // The same error again, with the path from the cursor.
      this.values.encode(local)
      throw error
    }
  }

  private show(value: unknown) {
    const { cursor, local, base } = this
    // Set first, because inside a commit listener this write is reported only later.
    ;[this.local, this.base] = [value, this.shared.value]
    if (Object.is(value, local)) return
    try {
      cursor.set(value, { label: 'Shared change', origin: 'external' })
    } catch (error) {
      // If the store has changed, it is a listener that threw.
      if (!Object.is(cursor.get(), local)) return console.error(error)
      ;[this.local, this.base] = [local, base]
      throw error
    }
  }
}
