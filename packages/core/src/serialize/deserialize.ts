import {
  isObject,
  isRecord,
  refuse,
  VarveError,
  withinStack,
  type Collection,
  type Compare,
  type Protocol,
} from '@varve/collections/protocol'
import { builtInProtocol } from './built-in'
import { FORMAT_VERSION, IMMERABLE, isTag, quote, tooLarge, Trail } from './format'
import { readOptions, registeredProtocol, type SerializeOptions } from './options'
import { buildError, globalClass, isErrorKind, isPlatformName, platformValue } from './platform'
import { LEAVE_OUT, type Revive } from './stand-ins'

type Fields = Record<string, unknown>

const SPECIAL_NUMBERS: readonly unknown[] = ['NaN', 'Infinity', '-Infinity', '-0']

const isFields = (data: unknown): data is Fields => isObject(data) && !Array.isArray(data)

const orUndefined = (value: unknown) => (value === LEAVE_OUT ? undefined : value)

function putField(record: Fields, key: string, value: unknown) {
  if (value === LEAVE_OUT) delete record[key]
  else record[key] = value
}

const invalid = (reason: string, cause?: unknown) =>
  new VarveError('invalid-data', `Cannot deserialize: ${reason}`, { cause })

/** The keys of a kind of row, and an object that has them all. */
function readShape(keys: unknown) {
  if (Array.isArray(keys) && keys.every((key) => typeof key === 'string')) {
    // Parsed, because engines lay out a parsed object compactly, and its copies after it.
    const blank = JSON.parse(
      `{${keys.map((key) => `${JSON.stringify(key)}:null`).join()}}`,
    ) as Fields
    if (Object.keys(blank).length === keys.length) return { keys, blank }
  }
  throw invalid('a shape is not a list of distinct keys.')
}

/**
 * Turns parsed JSON into the value, reusing its objects. It assigns only to keys that an object
 * already owns, so no setter runs, not even that of `__proto__`.
 */
class Deserializer {
  private readonly trail = new Trail('deserialize')
  private readonly shapes: Map<string, ReturnType<typeof readShape>>
  private readonly protocols = new Map<string, Protocol>()

  constructor(
    private readonly options: ReturnType<typeof readOptions>,
    shapes: unknown[],
    private readonly revive?: Revive,
  ) {
    this.shapes = new Map(shapes.map((keys, index) => [`$${index}`, readShape(keys)]))
  }

  read(data: unknown, depth: number): unknown {
    if (!isObject(data)) return data
    if (!Array.isArray(data)) return this.fields(data as Fields, depth)
    const tag: unknown = data[0]
    if (!isTag(tag)) return this.array(data, depth)
    const shape = this.shapes.get(tag)
    if (!shape) return this.tagged(tag, data, depth)

    const { keys, blank } = shape
    if (data.length !== keys.length + 1) throw this.malformed(tag, depth)
    this.trail.checkDepth(depth)
    const row = { ...blank }
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index]!
      const item = data[index + 1]
      if (isObject(item)) putField(row, key, this.child(key, item, depth))
      else row[key] = item
    }
    return row
  }

  private child(key: unknown, data: unknown, depth: number): unknown {
    if (typeof data !== 'object') return data
    this.trail.keys[depth] = key
    return this.read(data, depth + 1)
  }

  private malformed(tag: string, depth: number) {
    return this.trail.fault('invalid-data', depth, `the contents of ${quote(tag)} are malformed.`)
  }

  private fields(data: Fields, depth: number): Fields {
    this.trail.checkDepth(depth)
    for (const key of Object.keys(data)) {
      if (isObject(data[key])) putField(data, key, this.child(key, data[key], depth))
    }
    return data
  }

  private array(data: unknown[], depth: number): unknown[] {
    this.trail.checkDepth(depth)
    for (let index = 0; index < data.length; index++) {
      const item = data[index]
      if (Array.isArray(item) && item[0] === '$hole' && item.length === 1) delete data[index]
      else if (isObject(item)) data[index] = orUndefined(this.child(index, item, depth))
    }
    return data
  }

  private tagged(tag: string, data: unknown[], depth: number): unknown {
    const [, first, second] = data
    const count = data.length - 1
    switch (tag) {
      case '$undefined':
        if (count === 0) return undefined
        break
      case '$number':
        if (count === 1 && SPECIAL_NUMBERS.includes(first)) return Number(first)
        break
      case '$bigint':
        if (count === 1 && typeof first === 'string' && /^-?\d+$/.test(first)) {
          return this.trail.attempt('too-large', depth, 'reading a bigint', () => BigInt(first))
        }
        break
      case '$Date':
        if (count === 1 && first === null) return new Date(NaN)
        if (count === 1 && typeof first === 'number' && +new Date(first) === first) {
          return new Date(first)
        }
        break
      case '$Array':
        return this.array(data.slice(1), depth)
      case '$nullPrototype':
        if (count === 1 && isFields(first)) {
          return Object.setPrototypeOf(this.fields(first, depth), null)
        }
        break
      case '$Map':
        return this.build('Map', 'map', data, 1, depth, (items) => new Map(items as []))
      case '$Set':
        return this.build('Set', 'set', data, 1, depth, (items) => new Set(items))
      case '$collection':
        return this.collection(data, depth)
      case '$class':
        if (count === 2 && typeof first === 'string' && isFields(second)) {
          return this.instance(first, second, depth)
        }
        break
      case '$codec':
        if (count === 2 && typeof first === 'string') return this.decoded(first, second, depth)
        break
      case '$Error':
        return this.error(data, depth)
      default:
        if (tag === '$standIn' && this.revive) {
          if (count === 1) return this.revive(first, this.trail.keys.slice(0, depth))
        } else if (!isPlatformName(tag.slice(1))) {
          throw this.trail.fault('invalid-data', depth, `the tag ${quote(tag)} means nothing here.`)
        } else if (count === 1 && typeof first === 'string') {
          return this.platform(tag.slice(1), first, depth)
        }
    }
    throw this.malformed(tag, depth)
  }

  private platform(name: string, text: string, depth: number): object {
    // Not `invalid-data`: the text is sound, and a polyfill or a later engine reads it.
    if (!globalClass(name))
      throw this.trail.fault('unregistered', depth, `this engine has no ${name}.`)
    return this.trail.attempt('invalid-data', depth, `building the ${name}`, () =>
      platformValue(name, text),
    )
  }

  private error([, kind, hidden, fields, name, ...rest]: unknown[], depth: number): Error {
    if (
      !(typeof kind === 'string' && isErrorKind(kind) && isFields(hidden) && isFields(fields)) ||
      !(name === undefined || typeof name === 'string') ||
      rest.length
    ) {
      throw this.malformed('$Error', depth)
    }
    const type = name === undefined ? undefined : this.typeNamed(name)
    if (name !== undefined && !(type?.prototype instanceof Error)) {
      throw this.unregistered('error class', name, 'types', depth)
    }
    return buildError(kind, this.fields(hidden, depth), this.fields(fields, depth), type?.prototype)
  }

  private typeNamed(name: string) {
    return this.options.types.find((type) => type.name === name)
  }

  private unregistered(what: string, name: string, option: string, depth: number) {
    const reason = `the ${what} ${quote(name)} is not in the option "${option}".`
    return this.trail.fault('unregistered', depth, reason)
  }

  private instance(name: string, data: Fields, depth: number): object {
    const type = this.typeNamed(name)
    if (!type || type.codec || registeredProtocol(type)) {
      throw this.unregistered('class', name, 'types', depth)
    }
    // The class is asked, because a stored field may be called `constructor`.
    const isImmerable = isRecord(Object.create(type.prototype) as object)
    const fields = this.fields(data, depth)
    if (!isImmerable) Object.assign(fields, { [IMMERABLE]: true })
    return Object.setPrototypeOf(fields, type.prototype) as object
  }

  private decoded(name: string, data: unknown, depth: number): unknown {
    const codec = this.typeNamed(name)?.codec
    if (!codec) throw this.unregistered('codec', name, 'types', depth)
    this.trail.checkDepth(depth)
    const stored = orUndefined(this.child(name, data, depth))
    const decode = () => codec.decode(stored)
    return this.trail.attempt('invalid-data', depth, `the codec of ${name}`, decode)
  }

  private collection(data: unknown[], depth: number): Collection {
    const { name, order, setting }: Fields = isFields(data[1]) ? data[1] : { name: data[1] }
    if (
      typeof name !== 'string' ||
      !(order === undefined || typeof order === 'string') ||
      !(setting === undefined || typeof setting === 'number')
    ) {
      throw this.malformed('$collection', depth)
    }
    const protocol =
      this.protocols.get(name) ?? registeredProtocol(this.typeNamed(name)) ?? builtInProtocol(name)
    if (!protocol) throw this.unregistered('collection', name, 'types', depth)
    this.protocols.set(name, protocol)
    let compare: Compare | undefined
    if (order !== undefined) {
      compare = this.options.orders.find(([known]) => known === order)?.[1] as Compare | undefined
      if (!compare) throw this.unregistered('comparator', order, 'orders', depth)
    }
    const create = (items: unknown[]) => protocol.create(items, compare, setting)
    return this.build(name, protocol.kind, data, 2, depth, create)
  }

  private build(
    name: string,
    kind: Protocol['kind'],
    data: unknown[],
    start: number,
    depth: number,
    create: (items: unknown[]) => Collection,
  ): Collection {
    this.trail.checkDepth(depth)
    const isMap = kind === 'map'
    if (isMap && (data.length - start) % 2) throw this.malformed(name, depth)
    const items: unknown[] = []
    for (let index = start; index < data.length; index++) {
      const item = this.child(items.length, data[index], depth)
      const value = isMap ? this.child(item, data[++index], depth) : item
      if (item !== LEAVE_OUT && value !== LEAVE_OUT) items.push(isMap ? [item, value] : item)
      else if (kind === 'sequence') items.push(undefined)
    }
    const built = this.trail.attempt('invalid-data', depth, `building the ${name}`, () =>
      create(items),
    )
    if (built.size !== items.length) {
      throw this.trail.fault('invalid-data', depth, `this ${name} has the same key twice.`)
    }
    return built
  }
}

/**
 * Reads what `serialize` wrote. It runs no code but the codecs and comparators in `options`, and
 * does not check that the value is a `T`. Bad text is an error that gives the cause. O(length).
 *
 * @example
 * const text = serialize(ImmutableVector.of(1, 2))
 * deserialize<ImmutableVector<number>>(text).last() // 2
 */
export function deserialize<T = unknown>(text: string, options: SerializeOptions = {}): T {
  return deserializeWith(text, options) as T
}

/** `deserialize` for a text of `serializeWith`, whose stand-ins it hands to `revive`. */
export function deserializeWith(text: string, options: SerializeOptions, revive?: Revive): unknown {
  const checked = readOptions(options)
  if (typeof text !== 'string') {
    const given = text === null ? 'null' : typeof text
    refuse(`deserialize takes text, but was given ${given}.`)
  }
  if (text.length > checked.maxLength) throw tooLarge(checked.maxLength)
  let document: unknown
  try {
    document = JSON.parse(text[0] === '\ufeff' ? text.slice(1) : text)
  } catch (cause) {
    throw invalid(`the text is cut short or is not JSON. ${(cause as Error).message}`, cause)
  }
  const { varve: version, shapes = [], value }: Fields = isFields(document) ? document : {}
  if (Number.isInteger(version) && (version as number) > FORMAT_VERSION) {
    throw new VarveError(
      'newer-version',
      `Cannot deserialize: the text is in format ${String(version)}, and this release of Varve reads up to ${FORMAT_VERSION}.`,
    )
  }
  if (
    (version !== 1 && version !== FORMAT_VERSION) ||
    value === undefined ||
    !Array.isArray(shapes)
  ) {
    throw invalid('the text is JSON, but serialize did not write it.')
  }
  return orUndefined(withinStack(() => new Deserializer(checked, shapes, revive).read(value, 0)))
}
