/** One row of the monitor's log. The monitor keeps an object of this type as it is. */
export interface LoggedAction {
  readonly type: 'PERFORM_ACTION'
  readonly action: { readonly type: string }
  readonly timestamp: number
}

/** What the monitor's buttons ask for. */
export type Request =
  | { readonly type: 'JUMP_TO_ACTION'; readonly actionId: number }
  | { readonly type: 'JUMP_TO_STATE'; readonly index: number }
  | { readonly type: 'PAUSE_RECORDING'; readonly status: boolean }
  | { readonly type: 'IMPORT_STATE'; readonly nextLiftedState?: unknown }
  | { readonly type: 'COMMIT' | 'RESET' | 'ROLLBACK' | 'TOGGLE_ACTION' | 'REORDER_ACTION' }

export type Message =
  | { readonly type: 'DISPATCH'; readonly payload: Request }
  | { readonly type: 'ACTION' | 'START' | 'STOP' | 'OPTIONS' }

export interface Connection {
  /** Wipes the log. The monitor adds `fields` to its log, and so to the files that it exports. */
  init(state: unknown, fields: object): void
  send(action: LoggedAction, state: unknown): void
  subscribe(listener: (message: Message) => void): void
  unsubscribe(): void
  error(message: string): void
}

type Page = { __REDUX_DEVTOOLS_EXTENSION__?: { connect(options: object): Connection } }

/** Gives `undefined` where there is no extension, as on a server. */
export function connectToExtension(name: string | undefined, maxAge: number) {
  const page = (globalThis as { window?: Page }).window
  return page?.__REDUX_DEVTOOLS_EXTENSION__?.connect({
    name,
    maxAge,
    // Makes the monitor read `__serializedType__`, which labels a collection with its name.
    serialize: true,
    // A filter that matches nothing overrides the extension's own setting, which would drop
    // actions unseen and so put our ids out of step with the monitor's.
    actionsDenylist: ['(?!)'],
    // Without `skip` the monitor hides each row's Jump button too.
    features: {
      jump: true,
      skip: true,
      pause: true,
      persist: true,
      export: true,
      import: 'custom',
    },
  })
}
