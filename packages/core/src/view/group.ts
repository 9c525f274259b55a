import { ImmutableMap, ImmutableVector } from '@varve/collections'
import { protocolOf } from '@varve/collections/protocol'
import { followChange, marksFor, SortedMarks, type Mark } from './source-order'
import { valueOf, type Change, type Operator } from './stage'
import { keepIfSame, type Vector } from './vectors'

type Groups = ImmutableMap<unknown, Vector>

/** The items under their keys, both in the order in which they come. */
function partition<T>(keys: readonly unknown[], itemAt: (index: number) => T): Map<unknown, T[]> {
  const groups = new Map<unknown, T[]>()
  for (let index = 0; index < keys.length; index++) {
    const group = groups.get(keys[index])
    if (group) group.push(itemAt(index))
    else groups.set(keys[index], [itemAt(index)])
  }
  return groups
}

class GroupIndex {
  private readonly marks: Vector<Mark>
  private readonly members = new Map<unknown, SortedMarks>()
  /** The first mark of each group, whose order is that of the groups. */
  private readonly heads: SortedMarks

  constructor(keys: readonly unknown[]) {
    const marks = marksFor(keys)
    const groups = partition(keys, (index) => marks[index]!)
    this.marks = ImmutableVector.from(marks).edit()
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
      sameKey: Object.is,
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
export const groupRows: Operator = ({ rows, results, keyed }, previous) => ({
  output: ImmutableMap.from(
    Array.from(
      partition(results, (index) => valueOf(rows[index], keyed)),
      ([key, values]) =>
        [
          key,
          keepIfSame((previous as Groups | undefined)?.get(key), ImmutableVector.from(values)),
        ] as const,
    ),
  ),
  prepare: () => new GroupIndex(results),
})
