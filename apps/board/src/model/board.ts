// What is shared. The page and the server both build on this.
import { ImmutableMap, rowChanges } from 'varve'
import type { YjsOptions } from 'varve/yjs'
import * as z from 'zod/mini'

export const STATUSES = ['Backlog', 'To do', 'In progress', 'In review', 'Done'] as const
export const PRIORITIES = ['Low', 'Medium', 'High', 'Urgent'] as const
export const KINDS = ['Bug', 'Feature', 'Chore'] as const

const Issue = z.object({
  id: z.string(),
  title: z.string(),
  description: z.string(),
  status: z.enum(STATUSES),
  priority: z.enum(PRIORITIES),
  kind: z.enum(KINDS),
  /** A team's id. */
  owner: z.string(),
})

const Team = z.object({ id: z.string(), name: z.string(), hue: z.number() })

export type Issue = Readonly<z.infer<typeof Issue>>
export type Team = Readonly<z.infer<typeof Team>>
export type Status = Issue['status']

export interface Board {
  /** Their order here is their order in each column. */
  readonly issues: ImmutableMap<string, Issue>
  readonly teams: ImmutableMap<string, Team>
}

export const emptyBoard: Board = { issues: ImmutableMap.empty(), teams: ImmutableMap.empty() }

/** An id is long, so that people who are offline never pick the same. They are shown its start. */
export const codeOf = (id: string) => id.slice(0, 5).toUpperCase()

/** Checks only the rows that differ from the last board that passed. */
function validate(board: Board, accepted: Board = emptyBoard) {
  for (const [table, Row] of [
    ['issues', Issue],
    ['teams', Team],
  ] as const) {
    if (!(board[table] instanceof ImmutableMap)) throw new Error(`The ${table} are missing.`)
    const { added, updated } = rowChanges<Board[typeof table]>(accepted[table], board[table])
    for (const { row } of [...added, ...updated]) {
      const { data, error } = Row.safeParse(row)
      if (error)
        throw new Error(
          `In the ${table}, ${row?.id ?? 'a row'} has a bad ${error.issues[0]!.path.join('.') || 'value'}.`,
        )
      if (board[table].get(data.id) !== row) throw new Error(`${data.id} is under another key.`)
    }
  }
}

export const sharing = {
  name: 'board',
  version: 1,
  text: [['issues', '*', 'description']],
  validate,
} as const satisfies YjsOptions
