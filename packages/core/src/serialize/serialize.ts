import {
  isOpaque,
  isPlainObject,
  isRecord,
  protocolOf,
  type Collection,
  type Protocol,
} from '@varve/collections/protocol'
import { current, isDraft } from '../draft/produce'
import { builtInProtocol, FORMAT_VERSION, IMMERABLE, isTag, tooLarge, Trail } from './format'
import { readOptions, registeredProtocol, type Registered, type SerializeOptions } from './options'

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

/** Turns a value into data that `JSON.stringify` writes without loss. */
class Writer {
  readonly shapes: string[][] = []
  private readonly shapeTrie: Shape = {}
  private readonly trail = new Trail('serialize')
  private readonly types: Map<unknown, Registered>
  private readonly builtIn = new Set<Protocol>()
  private written = 0

  constructor(private readonly options: ReturnType<typeof readOptions>) {
    this.types = new Map(options.types.map((type) => [type.prototype, type]))
  }

  write(value: unknown, depth: number, inRows: boolean): unknown {
    // A lower bound on the text, which stops shared parts from multiplying without end.
    this.written += typeof value === 'string' ? value.length + 1 : 1
    if (this.written > this.options.maxLength) throw tooLarge(this.options.maxLength)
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
        throw this.trail.fault('unserializable', depth, `a ${typeof value} cannot be stored.`)
    }
  }

  private child(key: unknown, value: unknown, depth: number, inRows: boolean) {
    this.trail.keys[depth] = key
    return this.write(value, depth + 1, inRows)
  }

  private object(value: object, depth: number, inRows: boolean): unknown {
    this.trail.checkDepth(depth)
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

    const type = this.types.get(prototype)
    if (type?.codec) {
      const { name, codec } = type
      const encode = () => codec.encode(value)
      const stored = this.trail.attempt('unserializable', depth, `the codec of ${name}`, encode)
      return ['$codec', name, this.child(name, stored, depth, inRows)]
    }
    const protocol = protocolOf(value)
    if (!opaque) {
      if (protocol && (registeredProtocol(type) || this.isBuiltIn(protocol))) {
        const head = this.head(value as Collection, protocol, type?.name ?? protocol.name, depth)
        const isMap = protocol.kind === 'map'
        return this.items(['$collection', head], value as Collection, isMap, depth, inRows)
      }
      if (type && isRecord(value)) return ['$class', type.name, this.fields(value, depth, inRows)]
    }
    const name = protocol?.name ?? (value.constructor?.name || 'a class with no name')
    throw this.trail.fault(
      'unregistered',
      depth,
      opaque
        ? `it is opaque. Register a codec for ${name} in the option "types".`
        : protocol || isRecord(value)
          ? `${name} is not registered. Add the class to the option "types".`
          : `${name} has no codec. Add { type, encode, decode } to the option "types".`,
    )
  }

  private isBuiltIn(protocol: Protocol): boolean {
    if (!this.builtIn.has(protocol) && builtInProtocol(protocol.name)) this.builtIn.add(protocol)
    return this.builtIn.has(protocol)
  }

  private head(collection: Collection, protocol: Protocol, name: string, depth: number) {
    const compare = protocol.orderOf?.(collection)
    const setting = protocol.settingOf?.(collection)
    const order = compare && this.options.orders.find(([, known]) => known === compare)?.[0]
    if (compare && order === undefined) {
      const reason = `the comparator of this ${name} is not registered. Add it to the option "orders".`
      throw this.trail.fault('unregistered', depth, reason)
    }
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
        if ((this.written += HOLE_LENGTH) > this.options.maxLength) {
          throw tooLarge(this.options.maxLength)
        }
        out.push(HOLE)
      }
    }
    const extra = Object.keys(array)[present]
    if (extra !== undefined) {
      this.trail.keys[depth] = extra
      throw this.trail.fault('unserializable', depth + 1, 'an array can store only its items.')
    }
    return out
  }

  private fields(record: object, depth: number, inRows: boolean, mayBeRow = false) {
    for (const symbol of Object.getOwnPropertySymbols(record)) {
      if (symbol !== IMMERABLE && Object.prototype.propertyIsEnumerable.call(record, symbol)) {
        throw this.trail.fault('unserializable', depth, `its key ${String(symbol)} is a symbol.`)
      }
    }
    const keys = Object.keys(record)
    inRows ||= keys.length > MAX_ROW_KEYS
    if (mayBeRow && keys.length > 0 && keys.length <= MAX_ROW_KEYS) {
      const row: unknown[] = [this.shapeTag(keys)]
      for (const key of keys) row.push(this.child(key, (record as Fields)[key], depth, inRows))
      return row
    }
    // With no prototype, `__proto__` is a key like any other.
    const out = Object.create(null) as Fields
    for (const key of keys) out[key] = this.child(key, (record as Fields)[key], depth, inRows)
    return out
  }

  private shapeTag(keys: string[]): string {
    let shape = this.shapeTrie
    for (const key of keys) {
      const next = (shape.next ??= new Map<string, Shape>())
      let found = next.get(key)
      if (!found) next.set(key, (found = {}))
      shape = found
    }
    return (shape.tag ??= `$${this.shapes.push(keys) - 1}`)
  }
}

const HOLE = ['$hole']
const HOLE_LENGTH = '["$hole"],'.length

const ESCAPES: Record<string, string> = { '<': '\\u003c', '\u2028': '\\u2028', '\u2029': '\\u2029' }

/**
 * Writes a value as JSON text that `deserialize` reads back, and that is safe inside an HTML script
 * tag as it is. What cannot be stored is an error that gives its path. O(size of the value).
 */
export function serialize(value: unknown, options: SerializeOptions = {}): string {
  const checked = readOptions(options)
  const writer = new Writer(checked)
  const data = writer.write(value, 0, false)
  const shapes = writer.shapes.length > 0 ? writer.shapes : undefined
  const text = JSON.stringify({ varve: FORMAT_VERSION, shapes, value: data }).replace(
    /[<\u2028\u2029]/g,
    (character) => ESCAPES[character]!,
  )
  if (text.length > checked.maxLength) throw tooLarge(checked.maxLength)
  return text
}
