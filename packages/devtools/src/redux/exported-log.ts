import type { SerializeOptions } from '@varve/core'
import { unpackState } from './payload'

/** Marks the monitor's log as ours. In any other, a preview could not be told from a state. */
export const LOG_MARK = { varve: 1 }

/** The parts of the monitor's log that an import reads. Any of them may be wrong or missing. */
interface ExportedLog {
  readonly varve?: unknown
  readonly computedStates?: readonly ({ readonly state?: unknown } | null)[]
  readonly stagedActionIds?: readonly number[]
  readonly actionsById?: Record<
    number,
    { action?: { type?: unknown; args?: unknown }; timestamp?: unknown } | undefined
  >
  readonly currentStateIndex?: number
}

export interface ImportedStep {
  readonly state: unknown
  readonly label: string
  readonly args: unknown
  readonly time: number
}

export interface ImportedLog {
  /** The steps whose states the file really holds, oldest first. */
  readonly steps: readonly ImportedStep[]
  /** The one that the monitor was showing. */
  readonly selected: ImportedStep
  /** How many steps are left out. */
  readonly lost: number
}

/** Reads a file that the monitor exported. Throws unless it holds the state that was showing. */
export function readExportedLog(file: unknown, options: SerializeOptions): ImportedLog {
  const log = (file ?? {}) as ExportedLog
  const { computedStates } = log
  if (log.varve !== LOG_MARK.varve || !Array.isArray(computedStates)) {
    throw new Error('This file was not exported from a Varve store.')
  }
  const steps: ImportedStep[] = []
  let selected: ImportedStep | undefined
  computedStates.forEach((computed, index) => {
    const { action, timestamp } = log.actionsById?.[log.stagedActionIds?.[index] ?? -1] ?? {}
    const isSelected = index === log.currentStateIndex
    try {
      steps.push({
        state: unpackState(computed?.state, options),
        label: typeof action?.type === 'string' ? action.type : '',
        args: action?.args,
        time: typeof timestamp === 'number' ? timestamp : Date.now(),
      })
      if (isSelected) selected = steps.at(-1)
    } catch (cause) {
      if (isSelected) {
        throw new Error(`The state cannot be restored: ${(cause as Error).message}`, { cause })
      }
    }
  })
  if (!selected) throw new Error('This file does not say which of its states to show.')
  return { steps, selected, lost: computedStates.length - steps.length }
}
