import {
  applyPatches,
  diff,
  serialize,
  VarveError,
  type Patch,
  type SerializeOptions,
} from '@varve/core'
import { messageOf, previewOf } from '../inspect/preview'
import { valueAt } from '../inspect/value-at'
import { FORMAT, VERSION, type FileOptions } from './format'
import type { Recording, Step } from './recorder'

/** The part of a path before its first key that is an object, if it has one. */
function pathToObjectKey({ path }: Patch): unknown[] | undefined {
  const depth = path.findIndex((key) => typeof key === 'object' && key !== null)
  return depth < 0 ? undefined : path.slice(0, depth)
}

const isSamePath = (a: readonly unknown[], b: readonly unknown[] | undefined) =>
  a.length === b?.length && a.every((key, depth) => Object.is(key, b[depth]))

/**
 * Patches that still apply after a trip through a file. A key that is an object loses its identity
 * there, so the map or set that has it is replaced whole.
 */
function portablePatches(before: unknown, after: unknown): readonly Patch[] {
  const patches = diff(before, after)
  const owners = patches.map(pathToObjectKey)
  const portable: Patch[] = []
  let state = before
  let applied = 0
  patches.forEach((patch, index) => {
    const path = owners[index]
    if (!path) return portable.push(patch)
    if (isSamePath(path, owners[index + 1])) return
    state = applyPatches(state, patches.slice(applied, index + 1))
    applied = index + 1
    portable.push({ op: 'replace', path, value: valueAt(state, path) })
  })
  return portable
}

/** An argument only explains a step, so one that cannot be stored is described instead. */
function serializeArguments(args: readonly unknown[], options?: SerializeOptions): string {
  const storable = args.map((argument) => {
    try {
      serialize([argument], options)
      return argument
    } catch {
      return `[not stored: ${previewOf(argument)}]`
    }
  })
  return serialize(storable, options)
}

function serializeChange(before: unknown, after: unknown, options?: SerializeOptions): string {
  try {
    return serialize(portablePatches(before, after), options)
  } catch (error) {
    // That error gives a place in the list of patches. This one gives the place in the state.
    serialize(after, options)
    throw error
  }
}

function writeStep(step: Step, parent: Step | undefined, options?: SerializeOptions): string {
  const { id, time, label, origin, args, state, previous } = step
  const fields = [JSON.stringify({ id, parent: parent?.id, time, label, origin }).slice(1, -1)]
  if (args?.length) fields.push(`"args":${serializeArguments(args, options)}`)
  try {
    fields.push(
      parent
        ? `"patches":${serializeChange(parent.state, state, options)}`
        : `"state":${serialize(state, options)}`,
    )
    // `patches` then holds more than this write, so the way back to just before it is stored too.
    if (parent && !Object.is(previous, parent.state)) {
      fields.push(`"inverse":${serializeChange(state, previous, options)}`)
    }
  } catch (cause) {
    throw new VarveError('unserializable', `Step #${id}: ${messageOf(cause)}`, { cause })
  }
  return `{${fields.join(',')}}`
}

/** The text of a recording file: the first state, then each step's patches on a line of its own. */
export function writeRecording({ steps, current }: Recording, options: FileOptions = {}): string {
  const first = steps[0]!
  const lines = steps.map((step) => {
    // A branch whose fork has been dropped hangs from the first step.
    const parent = step === first ? undefined : (steps[step.parent! - first.id] ?? first)
    return writeStep(step, parent, options.serializeOptions)
  })
  const header = { format: FORMAT, version: VERSION, name: options.name, current: current.id }
  return `${JSON.stringify(header).slice(0, -1)},"steps":[\n${lines.join(',\n')}\n]}\n`
}
