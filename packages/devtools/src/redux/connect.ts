import { diff, VarveError, type Commit, type Cursor, type SerializeOptions } from '@varve/core'
import { checkCursor, warnOfUnknownOptions } from '@varve/core/internal'
import { messageOf } from '../inspect/preview'
import { LOG_MARK, readExportedLog } from './exported-log'
import { connectToExtension, type Connection, type Request } from './extension'
import { describeAction, packState } from './payload'
import { clip } from './sketch'

/** The settings of `connectReduxDevtools`. Export and import use `types` and `orders`. */
export interface ReduxDevtoolsOptions<T = unknown> extends Pick<
  SerializeOptions,
  'types' | 'orders'
> {
  /** The store's name in the monitor. The default is the page's title. */
  readonly name?: string
  /** How many states to keep, the first included. At least 2; the default is 50. */
  readonly maxAge?: number
  /** Whether to log a commit. The default logs all. */
  readonly filter?: (commit: Commit<T>) => boolean
}

const DEFAULT_MAX_AGE = 50

/** Keeps the real state behind each row of the monitor's log, and does what its buttons ask. */
class Bridge<T> {
  /** As in the monitor, the first has id 0 whatever was trimmed, and the last has `lastId`. */
  private states: unknown[] = []
  private lastId = 0
  private paused = false

  constructor(
    private readonly source: Cursor<T>,
    private readonly connection: Connection,
    private readonly options: ReduxDevtoolsOptions<T>,
  ) {}

  private get serializeOptions(): SerializeOptions {
    return { types: this.options.types, orders: this.options.orders }
  }

  restart(state: unknown) {
    const packed = packState(state, [], this.serializeOptions)
    this.states = [state]
    this.lastId = 0
    this.connection.init(packed, { ...LOG_MARK, isPaused: this.paused })
  }

  record(commit: Commit<T>) {
    if (this.paused || commit.origin === 'travel' || this.options.filter?.(commit) === false) return
    this.log(commit.previous, commit.state, commit.label, commit.args, Date.now())
  }

  handle(request: Request) {
    switch (request.type) {
      case 'JUMP_TO_ACTION': {
        const index = this.states.length - 1 - (this.lastId - request.actionId)
        return this.jump(request.actionId === 0 ? 0 : index > 0 ? index : -1)
      }
      case 'JUMP_TO_STATE':
        return this.jump(request.index)
      case 'COMMIT':
        return this.restart(this.source.get())
      case 'RESET':
        return this.startOver(this.source.getInitial(), 'reset')
      case 'ROLLBACK':
        return this.startOver(this.states[0], 'rollback')
      case 'PAUSE_RECORDING':
        this.paused = request.status
        return
      case 'IMPORT_STATE':
        return this.load(request.nextLiftedState)
      case 'TOGGLE_ACTION':
      case 'REORDER_ACTION':
        throw new Error('Actions cannot be skipped or reordered: Varve keeps their results only.')
    }
  }

  private log(previous: unknown, state: unknown, label = '', args: unknown, timestamp: number) {
    const changes = diff(previous, state)
    this.connection.send(
      {
        type: 'PERFORM_ACTION',
        action: describeAction(label || 'update', args, changes),
        timestamp,
      },
      packState(state, changes, this.serializeOptions),
    )
    this.lastId++
    if (this.states.push(state) > (this.options.maxAge ?? DEFAULT_MAX_AGE)) this.states.shift()
  }

  private travel(state: unknown, label: string) {
    this.source.set(state as T, { label, origin: 'travel' })
  }

  private jump(index: number) {
    if (!(index in this.states)) throw new Error('That state is no longer kept.')
    this.travel(this.states[index], 'jump')
  }

  /** Subscribers hear of the write once the log is ready for whatever they write in turn. */
  private startOver(state: unknown, label: string, rebuildLog = () => this.restart(state)) {
    this.source.root.batch(() => {
      this.travel(state, label)
      rebuildLog()
    })
  }

  private load(file: unknown) {
    if (this.paused) throw new Error('Resume recording before you import.')
    const { steps, selected, lost } = readExportedLog(file, this.serializeOptions)
    // Sent back in one message, a log could be of any size.
    this.startOver(selected.state, 'import', () => {
      this.restart(steps[0]!.state)
      for (const { state, label, args, time } of steps.slice(1)) {
        this.log(this.states.at(-1), state, label, args, time)
      }
      if (selected !== steps.at(-1)) {
        this.log(this.states.at(-1), selected.state, 'import', undefined, Date.now())
      }
    })
    if (lost)
      this.connection.error(
        `Imported, except for ${lost} of the states: the file does not hold them whole.`,
      )
  }
}

/**
 * Shows a store or cursor in the Redux DevTools extension, and lets it jump, reset, export and
 * import. Returns the function that disconnects. Without the extension it does nothing.
 *
 * @example
 * const disconnect = connectReduxDevtools(store, { name: 'Todos' })
 */
export function connectReduxDevtools<T>(
  source: Cursor<T>,
  options: ReduxDevtoolsOptions<T> = {},
): () => void {
  warnOfUnknownOptions('connectReduxDevtools', options, [
    'name',
    'maxAge',
    'filter',
    'types',
    'orders',
  ])
  const { name, maxAge = DEFAULT_MAX_AGE } = options
  checkCursor('connectReduxDevtools', source)
  if (!Number.isInteger(maxAge) || maxAge < 2) {
    throw new VarveError(
      'invalid-argument',
      `maxAge is ${maxAge}, but must be a whole number from 2 up.`,
    )
  }
  const connection = connectToExtension(name, maxAge)
  if (!connection) return () => {}

  const bridge = new Bridge(source, connection, options)
  // A fault in showing a commit must not fail the app's write.
  const reporting = (run: () => void) => {
    try {
      run()
    } catch (error) {
      connection.error(clip(messageOf(error), 2000))
    }
  }
  bridge.restart(source.get())
  connection.subscribe((message) => {
    if (message.type === 'DISPATCH') reporting(() => bridge.handle(message.payload))
    else if (message.type === 'ACTION') connection.error('A Varve store has no dispatcher.')
  })
  const stop = source.onCommit((commit) => reporting(() => bridge.record(commit)))
  return () => {
    stop()
    connection.unsubscribe()
  }
}
