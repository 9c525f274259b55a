// The platform's classes that are stored as their name and a text, or as the fields of an error.
import { isRecord, tagOf } from '@varve/collections/protocol'
import { fromBase64, toBase64 } from './base64'

type Constructor = new (...args: unknown[]) => object

const BINARY = /^(ArrayBuffer|DataView|(Big)?(Int|Uint|Float)(8|16|32|64)(Clamped)?Array)$/
const TEXTUAL = /^(RegExp|URL|URLSearchParams)$/
const ERRORS = /^((Aggregate|Eval|Range|Reference|Syntax|Type|URI)?Error|DOMException)$/

/** Looked up when needed, since an engine may lack a class or get it from a polyfill. */
export const globalClass = (name: string) =>
  (globalThis as unknown as Record<string, Constructor | undefined>)[name]

export const isPlatformName = (name: string) => BINARY.test(name) || TEXTUAL.test(name)

/** The name under which a value is stored as a text, from any realm. A subclass has none. */
export function platformNameOf(value: object): string | undefined {
  const [name, tag] = [value.constructor?.name, tagOf(value)]
  if (name === 'Buffer' && tag === 'Uint8Array') return tag
  if (name === tag && isPlatformName(tag)) return tag
  // A polyfill has no tag, and a minifier may have renamed it.
  return ['URL', 'URLSearchParams'].find((known) => value.constructor === globalClass(known))
}

export function platformText(name: string, value: object): string {
  if (TEXTUAL.test(name)) return (value as URL).toString()
  return toBase64(
    ArrayBuffer.isView(value)
      ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
      : new Uint8Array(value as ArrayBuffer),
  )
}

export function platformValue(name: string, text: string): object {
  if (name === 'ArrayBuffer') return fromBase64(text)
  if (name !== 'RegExp')
    return new (globalClass(name)!)(BINARY.test(name) ? fromBase64(text) : text)
  const end = text.lastIndexOf('/')
  if (text[0] !== '/' || !end) throw new Error('Its pattern is not between slashes.')
  return new RegExp(text.slice(1, end), text.slice(end + 1))
}

export const isErrorKind = (name: string) => ERRORS.test(name)

/** The nearest standard class of an error. A class that is marked as state is no error here. */
export function errorKindOf(value: object): string | undefined {
  if (isRecord(value) || !(value instanceof Error || isErrorKind(tagOf(value)))) return undefined
  for (let prototype: object | null = value; (prototype = Reflect.getPrototypeOf(prototype));) {
    if (isErrorKind(prototype.constructor?.name)) return prototype.constructor.name
  }
  return 'Error'
}

/** What an error holds beside its enumerable fields. Its stack would show a server's files. */
export function hiddenFieldsOf(error: Error, kind: string): object {
  const keys = ['name', 'message', 'cause', 'errors'] as (keyof Error)[]
  const isHidden = (key: keyof Error) =>
    key in error &&
    !Object.prototype.propertyIsEnumerable.call(error, key) &&
    (key !== 'name' || error.name !== kind)
  return Object.fromEntries(keys.filter(isHidden).map((key) => [key, error[key]]))
}

/** An engine that lacks the kind gives an Error of that name. */
export function buildError(kind: string, hidden: object, fields: object, prototype?: object) {
  const { name = kind, message } = { ...hidden, ...fields } as Partial<Error>
  const [title, text] = [name, message].map((part) => (typeof part === 'string' ? part : ''))
  const Kind = globalClass(kind) ?? (Error as Constructor)
  const error = (
    kind === 'DOMException' && Kind !== Error
      ? new Kind(text, title)
      : new Kind(kind === 'AggregateError' ? [] : text)
  ) as Error
  if (prototype) Object.setPrototypeOf(error, prototype)
  const define = (key: string, value: unknown, enumerable: boolean) =>
    Object.defineProperty(error, key, { value, enumerable, writable: true, configurable: true })
  // Its own stack would point at the reader.
  define('stack', `${title}: ${text}`, false)
  for (const [key, value] of Object.entries({ name, ...hidden })) {
    if (!(key in error) || error[key as keyof Error] !== value) define(key, value, false)
  }
  for (const [key, value] of Object.entries(fields)) {
    // Defined anew, so that it takes its place in the order of the fields.
    Reflect.deleteProperty(error, key)
    define(key, value, true)
  }
  return error
}
