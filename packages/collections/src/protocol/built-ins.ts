// `instanceof` fails for a value from another realm, such as what `structuredClone` gives under Jest.

/** `Map`, `Date`, `Uint8Array` and so on, from any realm. A subclass has its parent's tag. */
export const tagOf = (value: object): string => Object.prototype.toString.call(value).slice(8, -1)

/**
 * Whether a value has one of these tags. A pattern will not do in a walk over nested data: V8 ends
 * the process if it has to compile one on a full stack.
 */
export const hasTag = (value: object, ...tags: string[]): boolean => tags.includes(tagOf(value))

/** The tag of a direct instance of a built-in class, but not of a subclass. */
export function builtInOf(value: object): string | undefined {
  const tag = tagOf(value)
  return value.constructor?.name === tag ? tag : undefined
}

/** The bytes of an ArrayBuffer or of a view on one, without copying them. */
export function bytesOf(value: object): Uint8Array | undefined {
  const isView = ArrayBuffer.isView(value)
  if (!isView && !tagOf(value).endsWith('ArrayBuffer')) return undefined
  const view = value as ArrayBufferView
  const { buffer = value as ArrayBuffer } = view
  // A buffer that has been transferred has no length, and cannot be viewed.
  return buffer.byteLength
    ? new Uint8Array(buffer, view.byteOffset, view.byteLength)
    : new Uint8Array()
}

/** Whether two values are equal binary data, dates, URLs, search parameters or patterns. */
export function equalBuiltIns(a: object, b: object): boolean {
  const tag = tagOf(a)
  if (tag !== tagOf(b)) return false
  if (tag === 'Date') return Object.is(+a, +b)
  if (hasTag(a, 'URL', 'URLSearchParams', 'RegExp')) return `${a}` === `${b}`
  const left = bytesOf(a)
  const right = bytesOf(b)!
  if (left?.length !== right?.length || !left) return false
  for (let index = 0; index < left.length; index++) if (left[index] !== right[index]) return false
  return true
}

/** A base class for iterators. It gives them the helpers, such as `take`, where an engine has them. */
export const BuiltInIterator = /* @__PURE__ */ (() => {
  function Iterator() {}
  Iterator.prototype = Object.getPrototypeOf(Object.getPrototypeOf([].keys())) as object
  return Iterator as unknown as new <T>() => { [Symbol.iterator](): IterableIterator<T> }
})()
