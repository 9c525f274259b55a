import { isObject, protocolOf, VarveError } from '@varve/collections/protocol'

/** A class, whether its constructor is public or not. */
type Class<T = unknown> = { readonly prototype: T }

/** Says how to store the instances of a class that Varve cannot look into. */
export interface Codec<T = unknown, Stored = unknown> {
  /** The class. Instances of its subclasses need codecs of their own. */
  readonly type: Class<T>
  /** Gives anything that `serialize` can store. */
  encode(value: T): Stored
  /** Rebuilds an instance. `stored` comes from outside: throw if it is not what `encode` gives. */
  decode(stored: Stored): T
}

/** Give `serialize` and `deserialize` the same options. The names are written to the text. */
export interface SerializeOptions {
  /** By name: a buffer class, a subclass of Error, a class marked `immerable`, or a codec for any other class. */
  readonly types?: { readonly [name: string]: Class | Codec }
  /** By name: the comparators of sorted collections that do not use the default order. */
  readonly orders?: { readonly [name: string]: (a: never, b: never) => number }
  /** The longest text to write or read, in characters. The default is 2 ** 28. */
  readonly maxLength?: number
}

/** One entry of `types`. */
export interface Registered {
  readonly name: string
  readonly prototype: object
  readonly codec: Codec | undefined
}

const badOption = (message: string) => new VarveError('invalid-argument', message)

function register([name, entry]: [string, Class | Codec]): Registered {
  const codec = typeof entry === 'function' ? undefined : (entry as Codec | undefined)
  const prototype = (codec ? codec.type : (entry as Class | undefined))?.prototype
  if (
    !isObject(prototype) ||
    (codec && (typeof codec.encode !== 'function' || typeof codec.decode !== 'function'))
  ) {
    throw badOption(`types.${name} must be a class, or a codec { type, encode, decode }.`)
  }
  return { name, prototype, codec }
}

/** Checks the options and fills in the defaults. */
export function readOptions({ types = {}, orders = {}, maxLength = 2 ** 28 }: SerializeOptions) {
  if (!(maxLength >= 0)) throw badOption('maxLength must be a number of characters.')
  for (const [name, order] of Object.entries(orders)) {
    if (typeof order !== 'function') throw badOption(`orders.${name} must be a comparator.`)
  }
  return { types: Object.entries(types).map(register), orders: Object.entries(orders), maxLength }
}

/** The protocol of a class that is registered without a codec, if it is a collection. */
export const registeredProtocol = (type: Registered | undefined) =>
  type?.codec ? undefined : protocolOf(type?.prototype)
