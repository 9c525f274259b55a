import { contentsOf, type Contents } from '@varve/core'

/** Roughly how many characters of a value one row shows. */
export const PREVIEW_LENGTH = 100

export const UNREADABLE = '‹unreadable›'

export const formatCount = (count: number): string => count.toLocaleString('en-US')

export const countOf = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : previewOf(error)

/** `offset`, or one less where a cut there would split a surrogate pair. */
export const safeCut = (text: string, offset: number): number =>
  (text.codePointAt(offset - 1) ?? 0) > 0xffff ? offset - 1 : offset

export const shorten = (text: string, length = PREVIEW_LENGTH): string =>
  text.length > length ? `${text.slice(0, safeCut(text, length))}…` : text

export const isIdentifier = (key: unknown): key is string =>
  typeof key === 'string' && key.length <= PREVIEW_LENGTH && /^[\p{L}_$][\p{L}\d_$]*$/u.test(key)

function previewAtom(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(shorten(value))
  if (typeof value === 'bigint') return `${shorten(String(value))}n`
  if (typeof value === 'function') return `ƒ ${shorten(value.name)}()`
  if (typeof value !== 'object' || value === null) {
    return Object.is(value, -0) ? '-0' : shorten(String(value))
  }
  if (value instanceof Date) return Number.isNaN(+value) ? 'Invalid Date' : value.toISOString()
  if (value instanceof Error || value instanceof RegExp) return shorten(String(value))
  return `‹${shorten(value.constructor?.name || 'Object')}›`
}

function titleOf({ name, kind, size }: Contents): string {
  if (kind !== 'record') return `${name}(${formatCount(size)})`
  return name === 'Object' ? '' : name
}

/** A value inside another's preview. It does not count a record's keys. */
function previewMember(value: unknown): string {
  const contents = contentsOf(value)
  if (!contents) return previewAtom(value)
  if (contents.kind !== 'record') return titleOf(contents)
  return contents.name === 'Object' ? '{…}' : contents.name
}

function previewContents(contents: Contents): string {
  const { kind } = contents
  let members = ''
  for (const [key, value] of contents.entries()) {
    if (members) members += ', '
    if (members.length > PREVIEW_LENGTH) {
      members += '…'
      break
    }
    if (kind === 'record') members += `${isIdentifier(key) ? key : previewAtom(key)}: `
    if (kind === 'map') members += `${previewMember(key)} → `
    members += previewMember(value)
  }
  return `${titleOf(contents)} ${kind === 'sequence' ? `[${members}]` : `{${members}}`}`.trimStart()
}

// Listing a record's keys costs its size, and the same objects are drawn frame after frame.
const previews = /* @__PURE__ */ new WeakMap<object, string>()

/** One short line about any value, however large. Never throws. */
export function previewOf(value: unknown): string {
  try {
    const contents = contentsOf(value)
    if (!contents) return previewAtom(value)
    let preview = previews.get(value as object)
    if (preview === undefined) previews.set(value as object, (preview = previewContents(contents)))
    return preview
  } catch {
    // An action's argument can be anything: an ended draft, or an object whose getter throws.
    return UNREADABLE
  }
}

/** A path as code would spell it, like `rows[3].name`. */
export function previewPath(path: readonly unknown[]): string {
  const keys = path.map((key) => (isIdentifier(key) ? `.${key}` : `[${previewOf(key)}]`))
  return shorten(keys.join('').replace(/^\./, ''), 2 * PREVIEW_LENGTH) || '(whole state)'
}
