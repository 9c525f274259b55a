import { accessOf, baseOf, type DraftAccess, type DraftRules } from '../protocol/draft-access'
import { isObject } from '../protocol/plain'
import { sequenceDraftMethods } from '../protocol/sequence-drafts'
import { partOf, type Visitor } from './sequence'
import type { ImmutableVector } from './vector'

export const NAME = 'ImmutableVector'

type Vector = ImmutableVector<unknown>
type Access = DraftAccess<Vector>
type Test = Visitor<unknown, unknown>

/** A predicate's third argument must be the draft: the handle behind it would give plain items. */
const onDraft = (access: Access, test: Test) => (item: unknown, index: number) =>
  test(item, index, access.draft)

function concat(access: Access, ...parts: unknown[]): Vector {
  let result = access.read().snapshot()
  const sources = [access]
  const starts = [0]
  for (const part of parts) {
    const source = Array.isArray(part) ? undefined : accessOf<Vector>(partOf(part, NAME))
    if (source) (sources.unshift(source), starts.unshift(result.size))
    result = result.append(source?.read() ?? partOf(part, NAME))
  }
  return access.derive(
    result,
    (index: number) => {
      const at = starts.findIndex((start) => start <= index)
      return sources[at]!.child(index - starts[at]!)
    },
    sources.slice(0, -1),
  )
}

export const vectorDrafts: DraftRules<Vector> = {
  edits: 'pop unshift shift insert remove splice move swap truncate sort reverse clear',
  bulkEdits: 'append',
  inherited: 'isEmpty at first last some every keys update slice toJSON',
  methods: {
    ...sequenceDraftMethods,
    findIndex: (access, test: Test) => access.read().findIndex(onDraft(access, test)),
    findLastIndex: (access, test: Test) => access.read().findLastIndex(onDraft(access, test)),
    find: (access, test: Test) => access.child(access.draft.findIndex(test)),
    findLast: (access, test: Test) => access.child(access.draft.findLastIndex(test)),
    lastIndexOf: (access, item: unknown, from?: number) =>
      access.read().map(baseOf).lastIndexOf(baseOf(item), from),
    retain: (access, test: Test) => access.write().retain(onDraft(access, test)),
    range: (access, start: number, end?: number) =>
      access.derive(access.read().range(start, end), (index: number) =>
        access.child(start + index),
      ),
    concat,
    join: (access, other?: string) =>
      isObject(other) ? concat(access, other) : access.read().join(other),
    toReversed(access) {
      const result = access.read().toReversed()
      return access.derive(result, (index: number) => access.child(result.size - 1 - index))
    },
    toSorted(access, compare?: (a: unknown, b: unknown) => number) {
      // Boxes remember where each item was, and sort as the item would.
      const boxes = access
        .read()
        .map((item, index) =>
          item === undefined ? item : { item, index, toString: () => `${item}` },
        )
        .sort(compare && ((a, b) => compare(a!.item, b!.item)))
      return access.derive(
        boxes.map((box) => box?.item),
        (index: number) => access.child(boxes.get(index)?.index),
      )
    },
  },
}
