import { accessOf, type DraftAccess } from './draft-access'
import { protocolOf, type Collection } from './protocol'

type Mappable = Collection & { snapshot(): Mappable; entries(): Iterable<[unknown, unknown]> }

/**
 * `map` on a draft: `run` maps the contents, passing each item's draft through `keep`. The result is
 * a snapshot in which each node with a draft is new. If most items came back as they were, the commit stores an
 * edit of the source in its place, which shares their nodes.
 */
export function mapDraft<C extends Mappable>(
  access: DraftAccess<C>,
  run: (contents: C, keep: (item: unknown, mapped: unknown) => unknown) => C,
): C {
  const contents = access.peek().snapshot() as C
  let kept = 0
  const result = run(contents, (item, mapped) => {
    if (mapped === item) kept++
    return mapped
  })
  const standIn = () => {
    const edit = access.derive(contents, true)
    const { get, set } = protocolOf(contents)!
    for (const [key, item] of result.entries()) {
      const before = get(contents, key)
      const child = accessOf(item)
      if (child && child.base === before) edit.adopt(key, child)
      else if (!Object.is(item, before)) set(edit.writeAt(key, [item]), key, item)
    }
    return edit
  }
  if (kept > result.size / 2) (access.scope.standIns ??= new Map()).set(result, standIn)
  return result
}
