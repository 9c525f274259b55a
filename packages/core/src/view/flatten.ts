import { refuse } from '@varve/collections/protocol'
import type { Readable } from '../store/types'
import { show } from '../value/show'
import { isReadable, linkOf, PRESENT, readableOf, type Link, type Moment } from './link'

type Held<Inner> = Inner extends { get(): infer Value } ? Value : undefined

/**
 * The value of whichever `Readable` another one holds now, or `undefined` while it holds none.
 *
 * @example
 * const shown = flatten(derive([store.at('tab')], (tab) => (tab === 'open' ? open : all)))
 */
export function flatten<Inner extends Pick<Readable<unknown>, 'get'> | null | undefined>(
  readable: Readable<Inner>,
): Readable<Held<Inner>> {
  if (!isReadable(readable)) refuse(`flatten needs a Readable, but got ${show(readable)}.`)
  const outer = linkOf(readable)

  function delegate(moment: Moment): Link | undefined {
    const inner = outer.read(moment)
    if (inner == null) return undefined
    if (isReadable(inner)) return linkOf(inner)
    refuse(`flatten needs a Readable that holds a Readable, but it holds ${show(inner)}.`)
  }

  return readableOf({
    read: (moment) => delegate(moment)?.read(moment),
    delegate,
    prepare: (isReady) => isReady(outer) && isReady(delegate(PRESENT) ?? outer),
    hasChangingInputs: true,
    inputs() {
      try {
        return [delegate(PRESENT) ?? outer, outer]
      } catch {
        // `read` reports the fault, and only a change of the outer value can mend it.
        return [outer]
      }
    },
  }) as Readable<Held<Inner>>
}
