import { ImmutableMap, ImmutableVector } from '@varve/collections'
import { protocolOf } from '@varve/collections/protocol'
import { IndexTree } from './index-tree'
import { followChange, marksFor, SortedMarks, type Mark } from './source-order'
import { scan, type Results } from './source'
import type { Change, Operator } from './stage'
import { keepIfSame, type Vector } from './vectors'

type Groups = ImmutableMap<unknown, Vector>

function fileUnder<T>(groups: Map<unknown, T[]>, key: unknown, item: T) {
  const group = groups.get(key)
  if (group) group.push(item)
  else groups.set(key, [item])
}

class GroupIndex {
  private readonly marks: IndexTree<Mark>
  private readonly members = new Map<unknown, SortedMarks>()
  /** The first mark of each group, whose order is that of the groups. */
  private readonly heads: SortedMarks

  constructor(keys: Results) {
    const marks = marksFor(keys)
    const groups = new Map<unknown, Mark[]>()
    for (const mark of marks) fileUnder(groups, mark.key, mark)
    this.marks = new IndexTree(marks)
    this.heads = new SortedMarks(Array.from(groups.values(), (group) => group[0]!))
    for (const [key, group] of groups) this.members.set(key, new SortedMarks(group))
  }

  update(output: Groups, change: Change): Groups {
    const { members, heads } = this
    const edited = new Map<unknown, Vector>()
    // Groups whose first row has changed. They are out of `heads` until all rows are done.
    const displaced = new Set<unknown>()
    const valuesOf = (key: unknown) => {
      let values = edited.get(key)
      if (!values) edited.set(key, (values = (output.get(key) ?? ImmutableVector.empty()).edit()))
      return values
    }
    const displace = (key: unknown, head: Mark | undefined) => {
      if (head && !displaced.has(key)) heads.remove(head)
      displaced.add(key)
    }
    followChange(this.marks, change, {
      replace: (mark, value) =>
        valuesOf(mark.key).replace(members.get(mark.key)!.indexOf(mark), value),
      remove(mark) {
        const index = members.get(mark.key)!.remove(mark)
        if (!index) displace(mark.key, mark)
        valuesOf(mark.key).remove(index)
      },
      insert(mark, value) {
        let group = members.get(mark.key)
        if (!group) members.set(mark.key, (group = new SortedMarks([])))
        const head = group.first()
        const index = group.insert(mark)
        if (!index) displace(mark.key, head)
        valuesOf(mark.key).insert(index, value)
      },
    })

    const groups = output.edit()
    for (const key of displaced) groups.delete(key)
    for (const [key, handle] of edited) {
      const values = keepIfSame(output.get(key), handle.snapshot())!
      const head = members.get(key)!.first()
      if (!head) members.delete(key)
      else if (!displaced.has(key)) groups.set(key, values)
      else protocolOf(groups)!.insert(groups, key, values, heads.insert(head))
    }
    return groups.snapshot()
  }
}

/** Gathers values under their results. Groups come in the order of their first rows. */
export const groupRows: Operator = (source, evaluate, previous) => {
  const groups = new Map<unknown, unknown[]>()
  const results = scan(source, evaluate, (key, value) => fileUnder(groups, key, value))
  const entries = Array.from(groups, ([key, values]): [unknown, unknown] => [
    key,
    keepIfSame((previous as Groups | undefined)?.get(key), ImmutableVector.from(values)),
  ])
  return {
    output: ImmutableMap.from(entries),
    results: () => results,
    prepare: () => new GroupIndex(results),
  }
}
