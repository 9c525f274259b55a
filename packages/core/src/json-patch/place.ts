import { refusePatch, type Editor } from '../diff/editor'
import { show } from '../value/show'

/** What a JSON Pointer names: a value, or the spot where one is to be added. */
export interface PointerPlace {
  read(): unknown
  add(value: unknown): void
  replace(value: unknown): void
  remove(): void
}

const isIndex = (token: string) => /^(0|[1-9]\d*)$/.test(token)

/** JSON has only text for keys. A map's first key shows whether the text stands for a number. */
function mapKey({ base, container }: Editor, token: string): unknown {
  const number = Number(token)
  if (String(number) !== token) return token
  const [first] = base as Iterable<[unknown, unknown]>
  const [likely, other] = typeof first?.[0] === 'number' ? [number, token] : [token, number]
  // A sorted map throws when it is asked for a key of another kind.
  return !container.sorted && !container.has(likely) && container.has(other) ? other : likely
}

function keyOf(editor: Editor, token: string): unknown {
  const { container } = editor
  if (container.kind === 'map') return mapKey(editor, token)
  if (container.kind !== 'sequence') return token
  if (token === '-') return container.size()
  return isIndex(token) ? Number(token) : refusePatch(`${show(token)} is not an index.`)
}

const atKey = (editor: Editor, key: unknown): PointerPlace => ({
  read: () => editor.read(key),
  add: (value) => editor.add(key, value),
  replace: (value) => editor.replace(key, value),
  remove: () => editor.remove(key),
})

function inSet(editor: Editor, token: string): PointerPlace {
  const { container } = editor
  if (token !== '-' && !isIndex(token)) {
    refusePatch(`${show(token)} is not an index. A set is addressed by position, like an array.`)
  }
  const position = token === '-' ? container.size() : Number(token)
  const check = (limit: number) =>
    position < limit ||
    refusePatch(`index ${position} is out of range for size ${container.size()}.`)
  const read = () => check(container.size()) && container.memberAt!(position)
  const remove = () => editor.remove(read())
  const add = (value: unknown) => {
    check(container.size() + 1)
    editor.add(value, value, position < container.size() ? position : undefined)
  }
  return {
    read,
    add,
    remove,
    replace(value) {
      remove()
      add(value)
    },
  }
}

/** Follows the tokens of a pointer from an editor made by `Editor.around`. */
export function locate(root: Editor, tokens: readonly string[]): PointerPlace {
  if (!tokens.length) {
    const whole = atKey(root, 0)
    return {
      ...whole,
      add: whole.replace,
      remove: () => refusePatch('the whole value cannot be removed.'),
    }
  }
  let editor = root.open(0)
  for (const token of tokens.slice(0, -1)) editor = editor.open(keyOf(editor, token))
  const last = tokens.at(-1)!
  return editor.container.kind === 'set' ? inSet(editor, last) : atKey(editor, keyOf(editor, last))
}
