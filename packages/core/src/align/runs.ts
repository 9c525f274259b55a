import { protocolOf, type Chunk, type Collection, type Protocol } from '@varve/collections/protocol'
import { changedSpans } from './spans'

/** A stretch that differs: `removed`, at `aStart` in the old version, became `added`, at `bStart`. */
export interface Run<T = unknown> {
  readonly aStart: number
  readonly bStart: number
  readonly removed: readonly T[]
  readonly added: readonly T[]
}

/** An entry of a map or a set. */
export type Entry = readonly [key: unknown, value: unknown]

/** Whether both are collections of one class, order and setting, whose contents can be lined up. */
export function sameType(a: unknown, b: unknown): boolean {
  const first = protocolOf(a)
  const second = protocolOf(b)
  return (
    !!first &&
    first.name === second?.name &&
    first.orderOf?.(a as Collection) === second.orderOf?.(b as Collection) &&
    first.settingOf?.(a as Collection) === second.settingOf?.(b as Collection)
  )
}

/** Whether a run of entries gives one key another value. */
export const isValueChange = ({ removed, added }: Run<Entry>): boolean =>
  removed.length === 1 && added.length === 1 && Object.is(removed[0]![0], added[0]![0])

function sizeOf(chunks: readonly Chunk[], start: number, end: number): number {
  let size = 0
  for (let index = start; index < end; index++) size += chunks[index]!.size
  return size
}

function heightOf(chunks: readonly Chunk[]): number {
  let height = 0
  for (const chunk of chunks) if (chunk.height > height) height = chunk.height
  return height
}

/** Puts its children in the place of each chunk of the given height. */
function open(chunks: readonly Chunk[], height: number): readonly Chunk[] {
  // One edit leaves one chunk at each level, whose children need no copy.
  if (chunks.length === 1 && chunks[0]!.height === height) return chunks[0]!.items as Chunk[]
  const opened: Chunk[] = []
  for (const chunk of chunks) {
    if (chunk.height < height) opened.push(chunk)
    else for (const child of chunk.items) opened.push(child as Chunk)
  }
  return opened
}

// Only the tallest chunks are opened, on both sides at once. So a shared chunk is in both lists
// by the time that its height comes up, wherever it has shifted and whichever parent it has now.
function descend({ aStart, bStart, removed: a, added: b }: Run<Chunk>, runs: Run<Chunk>[]) {
  let passed = 0
  for (const [x, aEnd, y, bEnd] of changedSpans(a, b)) {
    const shared = sizeOf(a, passed, x)
    aStart += shared
    bStart += shared
    const removed = a.slice(x, aEnd)
    const added = b.slice(y, bEnd)
    const height = Math.max(heightOf(removed), heightOf(added))
    if (!height) runs.push({ aStart, bStart, removed, added })
    else {
      descend({ aStart, bStart, removed: open(removed, height), added: open(added, height) }, runs)
    }
    aStart += sizeOf(a, x, aEnd)
    bStart += sizeOf(b, y, bEnd)
    passed = aEnd
  }
}

function entriesOf({ kind, entryAt }: Protocol, leaves: readonly Chunk[]): readonly unknown[] {
  if (kind === 'sequence' && leaves.length === 1) {
    return leaves[0]!.items.slice(0, leaves[0]!.size)
  }
  const entries = new Array<unknown>(sizeOf(leaves, 0, leaves.length))
  let count = 0
  for (const leaf of leaves) {
    const { size, items } = leaf
    for (let offset = 0; offset < size; offset++) {
      entries[count++] = kind === 'sequence' ? items[offset] : entryAt!(leaf, offset)
    }
  }
  return entries
}

/**
 * The leaves that two collections of one type do not share. A run's two sides may still have many
 * entries in common. O(k log n) for k edits.
 */
export function unsharedLeaves(a: Collection, b: Collection): Run<Chunk>[] {
  const protocol = protocolOf(a)!
  const runs: Run<Chunk>[] = []
  descend(
    { aStart: 0, bStart: 0, removed: protocol.chunks(a, b), added: protocol.chunks(b, a) },
    runs,
  )
  return runs
}

/** Puts their contents in the place of leaves: the items of a sequence, or else `Entry`s. */
export const openLeaves = (protocol: Protocol, runs: readonly Run<Chunk>[]): Run[] =>
  runs.map(({ aStart, bStart, removed, added }) => ({
    aStart,
    bStart,
    removed: entriesOf(protocol, removed),
    added: entriesOf(protocol, added),
  }))

/** Narrows runs to the items that differ by `Object.is`. */
export function narrowItems(runs: readonly Run[]): Run[] {
  const narrowed: Run[] = []
  for (const { aStart, bStart, removed, added } of runs) {
    for (const [x, aEnd, y, bEnd] of changedSpans(removed, added)) {
      narrowed.push({
        aStart: aStart + x,
        bStart: bStart + y,
        removed: removed.slice(x, aEnd),
        added: added.slice(y, bEnd),
      })
    }
  }
  return narrowed
}

/** `narrowItems` with no aligning, if few items have changed and none has shifted. */
export function editsInPlace(runs: readonly Run[]): Run[] | undefined {
  const edits: Run[] = []
  for (const { aStart, bStart, removed, added } of runs) {
    if (aStart !== bStart || removed.length !== added.length) return undefined
    const most = edits.length + added.length / 32
    for (let at = 0; at < added.length; at++) {
      if (Object.is(removed[at], added[at])) continue
      const place = { aStart: aStart + at, bStart: bStart + at }
      if (edits.push({ ...place, removed: [removed[at]], added: [added[at]] }) > most)
        return undefined
    }
  }
  return edits
}

/**
 * Narrows runs to the entries that differ. A key that kept its place and has a new value gets a
 * run of its own, with one entry on each side. A key that moved is removed in one run and added in
 * another.
 */
export function narrowEntries(runs: readonly Run<Entry>[]): Run<Entry>[] {
  const narrowed: Run<Entry>[] = []
  const keyOf = (entry: Entry) => entry[0]
  for (const { aStart, bStart, removed, added } of runs) {
    let x = 0
    let y = 0
    const take = (aEnd: number, bEnd: number) =>
      narrowed.push({
        aStart: aStart + x,
        bStart: bStart + y,
        removed: removed.slice(x, aEnd),
        added: added.slice(y, bEnd),
      })
    const compareValues = (aEnd: number) => {
      for (; x < aEnd; x++, y++) if (!Object.is(removed[x]![1], added[y]![1])) take(x + 1, y + 1)
    }
    for (const [start, aEnd, , bEnd] of changedSpans(removed.map(keyOf), added.map(keyOf))) {
      compareValues(start)
      take(aEnd, bEnd)
      x = aEnd
      y = bEnd
    }
    compareValues(removed.length)
  }
  return narrowed
}

/**
 * The runs of items, by `Object.is`, in which two arrays or two sequences of one type differ. They
 * ascend. An item that was edited is removed and added in one run.
 */
export function alignSequences(
  a: Collection | readonly unknown[],
  b: Collection | readonly unknown[],
): Run[] {
  return narrowItems(
    Array.isArray(a)
      ? [{ aStart: 0, bStart: 0, removed: a, added: b as unknown[] }]
      : openLeaves(protocolOf(a)!, unsharedLeaves(a as Collection, b as Collection)),
  )
}

/** The runs of entries in which two maps or two sets of one type differ, as `narrowEntries` gives them. */
export function alignEntries(a: Collection, b: Collection): Run<Entry>[] {
  const protocol = protocolOf(a)
  const entriesIn = (native: Collection) => [...(native as Map<unknown, unknown>).entries()]
  return narrowEntries(
    protocol
      ? (openLeaves(protocol, unsharedLeaves(a, b)) as Run<Entry>[])
      : [{ aStart: 0, bStart: 0, removed: entriesIn(a), added: entriesIn(b) }],
  )
}
