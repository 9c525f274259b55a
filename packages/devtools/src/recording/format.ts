import type { SerializeOptions } from '@varve/core'

/** The `format` field of a recording file. The format is described in docs/devtools.md. */
export const FORMAT = 'varve-recording'
export const VERSION = 1

/** What ties a file to a store. */
export interface FileOptions {
  readonly name?: string
  readonly serializeOptions?: SerializeOptions
}
