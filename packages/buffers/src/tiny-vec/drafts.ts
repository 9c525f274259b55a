import { onDraft, type DraftAccess, type DraftRules } from '@varve/collections/protocol'
import { vecDrafts } from '../vec/vec-protocol'
import type { TinyVec } from './tiny-vec'

function extractIf(
  access: DraftAccess<TinyVec<unknown>>,
  test: (item: unknown, index: number) => unknown,
  start?: number,
  end?: number,
) {
  const passes = onDraft(access, test)
  const picked = new Set<number>()
  // A trial on a clone finds the items, which must be drafted while they still have their indexes.
  const trial = access.read().clone()
  trial.extractIf((item, index) => passes(item, index) && picked.add(index), start, end)
  const items = [...picked].map((index) => access.child(index))
  access.write().extractIf((_, index) => picked.has(index))
  return items
}

export const tinyVecDrafts: DraftRules<TinyVec<unknown>> = {
  ...vecDrafts,
  methods: { ...vecDrafts.methods, extractIf },
}
