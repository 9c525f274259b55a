/** The labels of the writes that a history makes. */
export const HISTORY_LABELS: unknown[] = ['undo', 'redo', 'goto']
