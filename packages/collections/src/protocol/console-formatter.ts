import { firstItems } from './log'
import { protocolOf, type Collection } from './protocol'

const ITEMS_IN_HEADER = 5

/** Markup that makes the console print a value in its usual way. */
const embed = (object: unknown) => (object == null ? String(object) : ['object', { object }])

function header(value: unknown) {
  const protocol = protocolOf(value)
  if (!protocol) return null
  const { size } = value as Collection
  const parts = firstItems(value as Collection, ITEMS_IN_HEADER).flatMap((item) =>
    protocol.kind === 'map'
      ? [', ', embed((item as unknown[])[0]), ' => ', embed((item as unknown[])[1])]
      : [', ', embed(item)],
  )
  const end = size > ITEMS_IN_HEADER ? ', …]' : ']'
  return ['span', {}, `${protocol.name}(${size}) [`, ...parts.slice(1), end]
}

/** Prints collections on one line, in browsers whose developer tools have custom formatters on. */
export function addConsoleFormatter() {
  if (typeof document === 'undefined') return
  ;((globalThis as { devtoolsFormatters?: object[] }).devtoolsFormatters ??= []).push({
    header(value: unknown) {
      try {
        return header(value)
      } catch {
        // A prototype, or a draft that has ended, has no items to show.
        return null
      }
    },
    hasBody: (collection: Collection) => collection.size > 0,
    body: (collection: Collection) => ['div', {}, embed([...collection])],
  })
}
