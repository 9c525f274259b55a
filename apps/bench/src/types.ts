/** Each has a module of the same name in contenders/. Only immutable ones count for the aim. */
export const CONTENDERS = {
  varve: { label: 'Varve', kind: 'subject' },
  released: { label: 'Varve 0.1.0', kind: 'earlier' },
  immer: { label: 'Immer', kind: 'immutable' },
  mutative: { label: 'Mutative', kind: 'immutable' },
  immutable: { label: 'Immutable.js', kind: 'immutable' },
  list: { label: 'list', kind: 'immutable' },
  btree: { label: 'sorted-btree', kind: 'immutable' },
  zustand: { label: 'Zustand', kind: 'immutable' },
  recompute: { label: 'Plain recompute', kind: 'immutable' },
  'tanstack-query': { label: 'TanStack Query', kind: 'immutable' },
  'immer-yjs': { label: 'immer-yjs', kind: 'immutable' },
  'sorted-set': { label: 'SortedSet handle', kind: 'mutable' },
  array: { label: 'Array', kind: 'mutable' },
  mobx: { label: 'MobX', kind: 'mutable' },
  tanstack: { label: 'TanStack DB', kind: 'mutable' },
  tinybase: { label: 'TinyBase', kind: 'mutable' },
} as const

export type Contender = keyof typeof CONTENDERS

export type Target =
  /** The best of these peers costs at least this many times what Varve does. */
  | { readonly peers: readonly Contender[]; readonly atLeast: number }
  /** Varve costs at most this many times what it does in another workload. */
  | { readonly workload: string; readonly atMost: number }
  /** Varve's figure stays under a limit. A fatal one fails the run. */
  | { readonly under: number; readonly fatal?: boolean }

export interface Workload {
  /** `group/row`. */
  readonly name: string
  readonly description: string
  /** Nanoseconds, which is the default, or bytes. */
  readonly unit?: 'time' | 'bytes'
  /** The key in each contender's `scenarios`. The default is the name. */
  readonly scenario?: string
  /** The number of rows, items or entries. */
  readonly size: number
  readonly peers: readonly Contender[]
  /** What is required. The aim of leading every immutable peer comes on top. */
  readonly targets?: readonly Target[]
  /** How many operations have their results compared before timing. The default is 5. */
  readonly checks?: number
  readonly development?: boolean
  /** Where it runs, if not on this Node. For Chromium, the scenario must be in writes/. */
  readonly engine?: 'node24' | 'chromium'
  readonly needs?: 'browser' | 'trace'
}

export interface Group {
  readonly title: string
  readonly workloads: readonly Workload[]
}

/** An operation to be timed. It does the same amount of work however often it is called. */
export interface Operation<Output = unknown> {
  run(): Output | Promise<Output>
  /** Reduces what `run` gave to JSON data on which all contenders must agree. */
  plain?(output: Output): unknown
}

/** A figure that a scenario took by itself. It is `null` where the contender cannot do the work. */
export interface Reading {
  readonly value: number | null
  /** JSON data on which all contenders must agree. */
  readonly result: unknown
  readonly note?: string
}

export interface Input {
  readonly size: number
  /** The path of an editing trace. */
  readonly trace?: string
}

export type Scenarios = Record<
  string,
  (input: Input) => Operation | Reading | Promise<Operation | Reading>
>

/** What a child process is asked to do. */
export interface Job {
  readonly workload: Workload
  readonly contender: Contender
  /** How long to time an operation for. 0 only checks it. */
  readonly milliseconds: number
  readonly trace?: string
}

/** What a child process answers. */
export interface Outcome {
  readonly value: number | null
  readonly hash: string
  readonly note?: string
}

export type Outcomes = Partial<Record<Contender, Outcome>>

/** By the name of the workload. */
export type Results = Record<string, Outcomes>
