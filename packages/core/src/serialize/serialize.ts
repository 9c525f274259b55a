import {
  isOpaque,
  isPlainObject,
  isRecord,
  MAX_DEPTH,
  protocolOf,
  withinStack,
  type Collection,
  type Protocol,
  type VarveError,
} from '@varve/collections/protocol'
import { current, isDraft } from '../draft/produce'
import {
  BUILT_IN_NAMES,
  FORMAT_VERSION,
  IMMERABLE,
  isTag,
  TOO_DEEP,
  tooLarge,
  Trail,
} from './format'
import { readOptions, registeredProtocol, type Registered, type SerializeOptions } from './options'
import { errorKindOf, hiddenFieldsOf, platformNameOf, platformText } from './platform'
import type { WriteHooks } from './stand-ins'

/** Below a container of this size, objects are written as rows, without their keys. */
const MIN_ROWS = 16
/** An object with more keys is a dictionary, whose keys are unlikely to come again. */
const MAX_ROW_KEYS = 64

/** A node in the trie of the key lists that rows use. */
interface Shape {
  tag?: string
  next?: Map<string, Shape>
}

type Fields = Record<string, unknown>

/** Assigning such a key, as `__proto__` is, may not make a field. */
const isInherited = (key: string) => key in Object.prototype

const isBuiltIn = ({ name }: Protocol) => (BUILT_IN_NAMES as readonly string[]).includes(name)

/**
 * Turns a value into data that `JSON.stringify` writes without loss. A level takes at most four
 * calls, so that the deepest legal value fits on the stack.
 */
class Serializer {
  version = 1
  readonly shapes: string[][] = []
  private readonly shapeTrie: Shape = {}
  private readonly trail = new Trail('serialize')
  private readonly types: Map<unknown, Registered>
  /** The objects on the way to the one in hand, by depth. Later items are stale. */
  private readonly ancestors: object[] = []
  private written = 0
  /** Most rows have the shape of the row before. */
  private lastKeys: string[] = []
  private lastTag = ''

  constructor(
    private readonly options: ReturnType<typeof readOptions>,
    private readonly hooks?: WriteHooks,
  ) {
    this.types = new Map(options.types.map((type) => [type.prototype, type]))
  }

  /** Writes the value under `key` of the container at `parentDepth`, which is -1 for the root. */
  child(key: unknown, value: unknown, parentDepth: number, inRows: boolean): unknown {
    const depth = parentDepth + 1
    if (depth) this.trail.keys[parentDepth] = key
    this.count(typeof value === 'string' ? value.length + 1 : 1)
    switch (typeof value) {
      case 'string':
      case 'boolean':
        return value
      case 'number':
        if (Object.is(value, -0)) return ['$number', '-0']
        return Number.isFinite(value) ? value : ['$number', String(value)]
      case 'undefined':
        return ['$undefined']
      case 'bigint':
        return ['$bigint', String(value)]
      case 'object':
        return (
          value && this.object(isDraft(value) ? (current(value) as object) : value, depth, inRows)
        )
      default:
        return this.cannotStore(
          value,
          'unserializable',
          depth,
          `a ${typeof value} cannot be stored.`,
        )
    }
  }

  /** Keeps a lower bound on the text, which stops shared parts from multiplying without end. */
  private count(characters: number) {
    if ((this.written += characters) > this.options.maxLength)
      throw tooLarge(this.options.maxLength)
  }

  private cannotStore(value: unknown, code: VarveError['code'], depth: number, reason: string) {
    return this.standIn(value, depth, this.trail.fault(code, depth, reason))
  }

  private standIn(value: unknown, depth: number, error: VarveError) {
    if (!this.hooks) throw error
    this.version = FORMAT_VERSION
    return ['$standIn', this.hooks.standIn(value, this.trail.keys.slice(0, depth), error)]
  }

  private skip(key: PropertyKey, depth: number, error: VarveError) {
    if (!this.hooks) throw error
    this.hooks.skipped([...this.trail.keys.slice(0, depth), key], error)
  }

  private object(value: object, depth: number, inRows: boolean): unknown {
    if (depth > MAX_DEPTH) return this.cannotStore(value, 'too-deep', depth, TOO_DEEP)
    this.ancestors[depth] = value
    const first = this.ancestors.indexOf(value)
    if (first < depth) {
      const reason = `it is ${this.trail.show(first)} again, which makes a cycle. Store an id there, or wrap that part in opaque() and give it a codec.`
      return this.cannotStore(value, 'too-deep', depth, reason)
    }
    const prototype: unknown = Object.getPrototypeOf(value)
    const opaque = isOpaque(value)
    if (!opaque) {
      if (!prototype) return ['$nullPrototype', this.fields(value, depth, inRows)]
      if (isPlainObject(value)) return this.fields(value, depth, inRows, inRows)
      // Array.prototype is itself an array, in any realm. The prototype of a subclass is not.
      if (Array.isArray(value) && Array.isArray(prototype)) return this.array(value, depth, inRows)
      if (prototype === Map.prototype || prototype === Set.prototype) {
        const isMap = prototype === Map.prototype
        return this.items([isMap ? '$Map' : '$Set'], value as Collection, isMap, depth, inRows)
      }
    }
    if (prototype === Date.prototype) return ['$Date', Number.isNaN(+value) ? null : +value]
    return this.instance(value, opaque, depth, inRows)
  }

  private instance(value: object, opaque: boolean, depth: number, inRows: boolean): unknown {
    // A codec comes first, also for a class that needs none.
    const type = this.types.get(Object.getPrototypeOf(value))
    if (type?.codec) {
      const { name, codec } = type
      let stored
      try {
        const encode = () => codec.encode(value)
        stored = this.trail.attempt('unserializable', depth, `the codec of ${name}`, encode)
      } catch (error) {
        return this.standIn(value, depth, error as VarveError)
      }
      return ['$codec', name, this.child(name, stored, depth, inRows)]
    }
    const protocol = protocolOf(value)
    if (!opaque) {
      if (protocol && (registeredProtocol(type) || isBuiltIn(protocol))) {
        const name = type?.name ?? protocol.name
        const head = this.head(value as Collection, protocol, name)
        const isMap = protocol.kind === 'map'
        if (head)
          return this.items(['$collection', head], value as Collection, isMap, depth, inRows)
        const reason = `the comparator of this ${name} is not registered. Add it to the option "orders".`
        return this.cannotStore(value, 'unregistered', depth, reason)
      }
      if (type && isRecord(value)) return ['$class', type.name, this.fields(value, depth, inRows)]
    }
    const kind = errorKindOf(value)
    if (kind) {
      this.version = FORMAT_VERSION
      const hidden = this.fields(hiddenFieldsOf(value as Error, kind), depth, inRows)
      return [
        '$Error',
        kind,
        hidden,
        this.fields(value, depth, inRows),
        ...(type ? [type.name] : []),
      ]
    }
    const platformName = platformNameOf(value)
    if (platformName) return this.platform(value, platformName, depth)

    const name = protocol?.name ?? (value.constructor?.name || 'a class with no name')
    return this.cannotStore(
      value,
      'unregistered',
      depth,
      opaque
        ? `it is opaque. Register a codec for ${name} in the option "types".`
        : protocol || isRecord(value)
          ? `${name} is not registered. Add the class to the option "types".`
          : `${name} has no codec. Add { type, encode, decode } to the option "types".`,
    )
  }

  private platform(value: object, name: string, depth: number) {
    this.version = FORMAT_VERSION
    // Bytes that cannot fit are not encoded first.
    if (name.includes('Array') && (value as ArrayBuffer).byteLength > this.options.maxLength) {
      throw tooLarge(this.options.maxLength)
    }
    let text
    try {
      const encode = () => platformText(name, value)
      text = this.trail.attempt('unserializable', depth, `reading the ${name}`, encode)
    } catch (error) {
      return this.standIn(value, depth, error as VarveError)
    }
    this.count(text.length)
    return [`$${name}`, text]
  }

  /** Gives `undefined` if the collection's comparator is not registered. */
  private head(collection: Collection, protocol: Protocol, name: string) {
    const compare = protocol.orderOf?.(collection)
    const setting = protocol.settingOf?.(collection)
    const order = compare && this.options.orders.find(([, known]) => known === compare)?.[0]
    if (compare && order === undefined) return undefined
    return order === undefined && setting === undefined ? name : { name, order, setting }
  }

  private items(out: unknown[], items: Collection, isMap: boolean, depth: number, inRows: boolean) {
    inRows ||= items.size >= MIN_ROWS
    let index = 0
    for (const item of items) {
      if (isMap) {
        const [key, value] = item as [unknown, unknown]
        out.push(this.child(key, key, depth, inRows), this.child(key, value, depth, inRows))
      } else out.push(this.child(index++, item, depth, inRows))
    }
    return out
  }

  private array(array: unknown[], depth: number, inRows: boolean) {
    if (array.length > this.options.maxLength / 2) throw tooLarge(this.options.maxLength)
    inRows ||= array.length >= MIN_ROWS
    const out: unknown[] = isTag(array[0]) ? ['$Array'] : []
    let present = 0
    for (let index = 0; index < array.length; index++) {
      if (array[index] !== undefined || index in array) {
        present++
        out.push(this.child(index, array[index], depth, inRows))
      } else {
        this.count(HOLE_LENGTH)
        out.push(HOLE)
      }
    }
    // Counting the values makes no text of each index, as listing the keys does.
    if (Object.values(array).length === present) return out
    for (const extra of Object.keys(array).slice(present)) {
      this.trail.keys[depth] = extra
      const reason = 'an array can store only its items.'
      this.skip(extra, depth, this.trail.fault('unserializable', depth + 1, reason))
    }
    return out
  }

  private fields(record: object, depth: number, inRows: boolean, mayBeRow = false) {
    for (const symbol of Object.getOwnPropertySymbols(record)) {
      if (symbol !== IMMERABLE && Object.prototype.propertyIsEnumerable.call(record, symbol)) {
        const reason = `its key ${String(symbol)} is a symbol.`
        this.skip(symbol, depth, this.trail.fault('unserializable', depth, reason))
      }
    }
    const keys = Object.keys(record)
    inRows ||= keys.length > MAX_ROW_KEYS
    if (mayBeRow && keys.length > 0 && keys.length <= MAX_ROW_KEYS) {
      const row = new Array<unknown>(keys.length + 1)
      row[0] = this.shapeTag(keys)
      for (let at = 0; at < keys.length; at++) {
        row[at + 1] = this.child(keys[at], (record as Fields)[keys[at]!], depth, inRows)
      }
      return row
    }
    // An object with no prototype would put `JSON.stringify` on its slow path, for all below it too.
    const out: Fields = keys.some(isInherited) ? Object.create(null) : {}
    for (const key of keys) out[key] = this.child(key, (record as Fields)[key], depth, inRows)
    return out
  }

  private shapeTag(keys: string[]): string {
    const { lastKeys } = this
    if (keys.length === lastKeys.length && keys.every((key, at) => key === lastKeys[at])) {
      return this.lastTag
    }
    let shape = this.shapeTrie
    for (const key of keys) {
      const next = (shape.next ??= new Map<string, Shape>())
      let found = next.get(key)
      if (!found) next.set(key, (found = {}))
      shape = found
    }
    this.lastKeys = keys
    return (this.lastTag = shape.tag ??= `$${this.shapes.push(keys) - 1}`)
  }
}

const HOLE = ['$hole']
const HOLE_LENGTH = '["$hole"],'.length

const ESCAPES = [
  ['<', '\\u003c'],
  ['\u2028', '\\u2028'],
  ['\u2029', '\\u2029'],
] as const

/**
 * Writes a value as JSON text that `deserialize` reads back, and that is safe inside an HTML script
 * tag as it is. What cannot be stored is an error that gives its path. O(size of the value).
 *
 * @example
 * localStorage.setItem('backup', serialize({ tags: ImmutableSet.of('a'), at: new Date() }))
 */
export function serialize(value: unknown, options: SerializeOptions = {}): string {
  return serializeWith(value, options)
}

/** `serialize`, which hands what it cannot write to `hooks` and goes on. `too-large` still throws. */
export function serializeWith(
  value: unknown,
  options: SerializeOptions,
  hooks?: WriteHooks,
): string {
  const checked = readOptions(options)
  const serializer = new Serializer(checked, hooks)
  const data = withinStack(() => serializer.child(undefined, value, -1, false))
  const shapes = serializer.shapes.length > 0 ? serializer.shapes : undefined
  let text = withinStack(() => JSON.stringify({ varve: serializer.version, shapes, value: data }))
  // Looking for one character is several times quicker than a pattern of all three.
  for (const [character, escape] of ESCAPES) text = text.replaceAll(character, escape)
  if (text.length > checked.maxLength) throw tooLarge(checked.maxLength)
  return text
}
