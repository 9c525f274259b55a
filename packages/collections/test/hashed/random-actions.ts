import assert from 'node:assert/strict'
import fc from 'fast-check'
import { cases } from '../../../../test/long-run'
import { protocolOf } from '../../src/protocol'
import { assertSame, checkInvariants, chunksOf } from './support'

// The model is a native Map, in which a set's members are their own values. Each action takes the
// collection and a copy of the model, changes that copy, and returns the resulting collection.

const drop = (model, test) => {
  for (const [key, value] of model) if (test(key, value)) model.delete(key)
}

const commonActions = {
  delete: (it, model, { key }) => (model.delete(key), it.delete(key)),
  deleteMany: (it, model, { keys }) =>
    keys.reduce((next, key) => (model.delete(key), next.delete(key)), it),
  clear: (it, model, { n }) => (n % 4 ? it : (model.clear(), it.clear())),
  edit: (it) => it.edit(),
  clone: (it) => it.clone(),
  snapshot: (it) => it.snapshot(),
  seal: (it, _, { n }) => protocolOf(it).seal(it, n % 3, n % 2 ? (item) => item : undefined),
  insertAt(it, model, { keys, n, isSet }) {
    const handle = protocolOf(it).edit(it)
    for (const key of keys) {
      if (model.has(key)) continue
      const entries = [...model]
      const index = n % (entries.length + 1)
      protocolOf(it).insert(handle, key, isSet ? key : n, index)
      model.clear()
      for (const entry of entries.toSpliced(index, 0, [key, isSet ? key : n])) model.set(...entry)
    }
    return handle
  },
  ...Object.fromEntries(
    ['retain', 'filter'].map((name) => [
      name,
      (it, model, { keys, n, isSet }) => {
        const test = (key) => keys.includes(key) === (n % 5 === 0)
        drop(model, (key) => !test(key))
        return it[name](isSet ? test : (_, key) => test(key))
      },
    ]),
  ),
}

const mapActions = {
  set: (it, model, { key, n }) => (model.set(key, n % 3), it.set(key, n % 3)),
  setMany: (it, model, { keys, n }) =>
    keys.reduce((next, key) => (model.set(key, n), next.set(key, n)), it),
  update(it, model, { key }) {
    model.set(key, (model.get(key) ?? 0) + 1)
    return it.update(key, (value = 0) => value + 1)
  },
  merge(it, model, { keys }) {
    keys.forEach((key, index) => model.set(key, index))
    return it.merge(keys.map((key, index) => [key, index]))
  },
  map(it, model) {
    for (const [key, value] of model) model.set(key, value % 7)
    return it.map((value) => value % 7)
  },
}

const setActions = {
  add: (it, model, { key }) => (model.set(key, key), it.add(key)),
  addMany: (it, model, { keys }) =>
    keys.reduce((next, key) => (model.set(key, key), next.add(key)), it),
  union: (it, model, { keys, other }) => (keys.forEach((k) => model.set(k, k)), it.union(other)),
  intersection(it, model, { keys, other }) {
    drop(model, (key) => !keys.includes(key))
    return it.intersection(other)
  },
  difference(it, model, { keys, other }) {
    drop(model, (key) => keys.includes(key))
    return it.difference(other)
  },
  symmetricDifference(it, model, { keys, other }) {
    for (const key of new Set(keys)) if (!model.delete(key)) model.set(key, key)
    return it.symmetricDifference(other)
  },
  relations(it, model, { keys, other }) {
    const has = (key) => model.has(key)
    assert.equal(
      it.isSubsetOf(other),
      [...model.keys()].every((key) => keys.includes(key)),
    )
    assert.equal(it.isSupersetOf(other), keys.every(has))
    assert.equal(it.isDisjointFrom(other), !keys.some(has))
    return it
  },
}

function checkContents(it, model, pool) {
  checkInvariants(it)
  assert.equal(it.size, model.size)
  const protocol = protocolOf(it)
  for (const key of pool) {
    assert(it.has(key) === model.has(key) && Object.is(protocol.get(it, key), model.get(key)))
  }
  const keys = [...model.keys()]
  for (const key of pool) {
    const index = keys.findIndex((other) => [other].includes(key))
    assert.equal(protocol.indexOf(it, key), index)
  }
}

function checkAgainstOlder(it, model, older, olderModel, pool) {
  const protocol = protocolOf(it)
  const differing = pool.filter(
    (key) =>
      model.has(key) !== olderModel.has(key) || !Object.is(model.get(key), olderModel.get(key)),
  )
  const visited = new Set()
  assert(!protocol.mismatches(it, older, (key) => !visited.add(key)))
  assert(differing.every((key) => visited.has(key)))
  assert.equal(it.equals(older), !differing.length)
  const olderKeys = [...olderModel.keys()]
  const inOneOrder = [...model.keys()].every((key, at) => Object.is(key, olderKeys[at]))
  assert.equal(protocol.same(it, older), !differing.length && inOneOrder)
}

/**
 * Runs seeded random actions on a map or set class beside a model. `sort` orders the model's keys
 * for a sorted class, and `from` builds a collection from what iterating one yields.
 */
export function runRandomActions({ from, pool, sort = undefined, more = {}, runs = 30 }) {
  const isSet = protocolOf(from([])).kind === 'set'
  const actions = { ...commonActions, ...(isSet ? setActions : mapActions), ...more }
  const key = fc.nat(pool.length - 1).map((index) => pool[index])
  const keys = fc.array(key, { maxLength: pool.length, size: 'max' })
  const name = fc.constantFrom(...Object.keys(actions))
  const steps = fc.array(fc.record({ name, key, keys, n: fc.nat(999) }), { minLength: 30 })
  const ordered = (model) => (sort ? new Map([...model].sort(([a], [b]) => sort(a, b))) : model)

  const property = fc.property(keys, steps, (initial, steps) => {
    const pairs = initial.map((key, index) => [key, isSet ? key : index])
    let model = ordered(new Map(pairs))
    let it = from(isSet ? initial : pairs)
    const versions = [[it, model]]
    for (const step of steps) {
      const other = isSet && [new Set(step.keys), from(step.keys), step.keys][step.n % 3]
      const [before, modelBefore] = [it, model]
      model = new Map(model)
      it = actions[step.name](it, model, { ...step, other, isSet })
      model = ordered(model)
      // Nothing writes to a receiver that was left behind, be it a snapshot or a handle.
      if (it !== before) versions.push([before, modelBefore])
      checkContents(it, model, pool)
      // Looking makes a handle copy its nodes, so most steps leave it alone.
      if (step.n % 3) continue
      assertSame(it.entries(), model, true)
      checkAgainstOlder(
        it,
        model,
        ...versions.at(-1 - (step.n % Math.min(versions.length, 4))),
        pool,
      )
    }
    for (const [version, expected] of [...versions, [it, model]]) {
      checkContents(version, expected, pool)
      const leaves = chunksOf(version).filter((chunk) => !chunk.height)
      const { entryAt } = protocolOf(version)
      const entries = leaves.flatMap((leaf) => leaf.items.map((_, at) => entryAt(leaf, at)))
      assertSame(entries, expected, true)
    }
  })
  fc.assert(property, { seed: 5, numRuns: cases(runs), endOnFailure: true })
}
