import type { VarveError } from '@varve/core'
import type { Task } from '../task'
import type { PersistOptions } from '../types'
import { withNewDefaults } from './defaults'
import { idsOf } from './ids'
import { corrupt, readHeader } from './records'
import { followLog, isDamage, readCheckpoint, type Revision } from './revision'
import { migrate, validate, versionOf } from './upgrade'

/** What all the records under a key amount to. */
export interface Loaded {
  /** The stored state, migrated. Missing if there is none that can be read. */
  readonly revision?: Revision
  /** The same, with the defaults that the app has gained. */
  readonly value: unknown
  /** Whether the records are of an older version than `revision`. */
  readonly migrated?: boolean
  /** The latest of this tab's own records that is part of `revision`. */
  readonly own?: Revision | undefined
  /** What is wrong with the records that were left out. */
  readonly damage?: VarveError | undefined
}

/** Decodes, migrates and validates. Throws if the data is sound but this app cannot take it. */
export function* load(
  texts: readonly string[],
  defaults: unknown,
  sent: ReadonlyMap<string, Revision>,
  options: PersistOptions,
): Task<Loaded> {
  if (texts.length === 0) return { value: defaults }
  let header, checkpoint
  try {
    header = readHeader(texts[0]!)
    if ('base' in header) {
      // A closing tab can add a change just after a reset. It applies to nothing.
      if (options.storage?.append && texts.every((text) => 'base' in readHeader(text))) {
        return { value: defaults }
      }
      throw corrupt('it has changes but no checkpoint.')
    }
    checkpoint = readCheckpoint(texts[0]!, header, options)
  } catch (error) {
    if (!isDamage(error)) throw error
    return { value: defaults, damage: error }
  }

  const log = followLog(checkpoint, texts.slice(1), sent, options)
  const revision = {
    ...log.revision,
    value: yield* migrate(log.revision.value, header.version, options),
  }
  const value = withNewDefaults(defaults, revision.value, revision.deleted)
  yield* validate(value, options)
  const folded = idsOf(header)
    .map((id) => sent.get(id))
    .findLast(Boolean)
  const migrated = header.version < versionOf(options)
  return { revision, value, migrated, own: log.own ?? folded, damage: log.damage }
}
