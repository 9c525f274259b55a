import type { ImmutableMap } from '@varve/collections'
import { refuse } from '@varve/collections/protocol'
import type { Entry } from '../align/runs'
import { show } from '../value/show'
import type { Readable } from '../store/types'
import type { RowFunction, Source } from './source'
import type { Operator } from './stage'
import { mapRows } from './transform'

/**
 * A stage over groups that feeds each version of a group to the group's own chain of views, which
 * `follow` builds from a getter when the group first appears.
 */
export function groupViews(
  follow: (get: () => unknown, key: unknown) => Readable<unknown>,
): [RowFunction, Operator] {
  const chains = new Map<unknown, (group: unknown) => unknown>()

  function startChain(present: unknown, key: unknown) {
    const end = follow(() => present, key)
    if (typeof end?.get !== 'function') {
      refuse(
        `The function of mapGroups must return a view of the group, but it returned ${show(end)}. Use map for plain values.`,
      )
    }
    return (group: unknown) => {
      present = group
      return end.get()
    }
  }

  const dropIfGone = (groups: Source, key: unknown) => {
    if (!(groups as ImmutableMap<unknown, unknown>).has(key)) chains.delete(key)
  }

  return [
    (group, key) => {
      if (!chains.has(key)) chains.set(key, startChain(group, key))
      return chains.get(key)!(group)
    },
    (source, evaluate, previous) => {
      for (const key of chains.keys()) dropIfGone(source, key)
      const built = mapRows(source, evaluate, previous)
      const updater = built.prepare()
      return {
        ...built,
        prepare: () => ({
          update(last, change) {
            for (const { removed } of change.rowRuns) {
              for (const [key] of removed as Entry[]) dropIfGone(change.source, key)
            }
            return updater.update(last, change)
          },
        }),
      }
    },
  ]
}
