// An error message gives its cause, and then advice on the fix: "A recipe cannot be async. Await
// first and then update." This plugin lets a production bundle leave the advice out.

/** Advice is a later sentence that opens with one of these words, and all that follows it. */
const OPENINGS =
  'Add After Await Call Change For Keep Pass Put Read Register Replace Return Set Store Take To Use Wrap Write'
const ADVICE = new RegExp(`\\. (?:${OPENINGS.split(' ').join('|')}) `)

const MODE_MODULE = '\0has-mode'
// Every minifier folds the comparison. The call is for a bundle in which nothing replaced the mode.
const GIVES_ADVICE = '/* @__PURE__ */ hasMode() && process.env.NODE_ENV !== "production"'
const MODE_CODE = `export function hasMode() {
  try {
    return !!process.env.NODE_ENV;
  } catch {
    return false;
  }
}`

/** The code of a string or a template without its advice, or `undefined` if it has none. */
function causeOf(node, code) {
  for (const text of node.quasis ?? [node]) {
    const offset = code.slice(text.start, text.end).search(ADVICE)
    if (offset < 0) continue
    // A part of a message may leave the full stop to the code that completes it.
    const ending = code.slice(code[node.end - 2] === '.' ? node.end - 2 : node.end - 1, node.end)
    return code.slice(node.start, text.start + offset) + ending
  }
}

/** The texts under a syntax node that hold advice. */
function messagesIn(node, code) {
  if (typeof node !== 'object' || node === null) return []
  const isText = node.type === 'TemplateLiteral' || typeof node.value === 'string'
  const cause = isText && causeOf(node, code)
  if (cause) return [{ start: node.start, end: node.end, cause }]
  return Object.values(node).flatMap((child) => messagesIn(child, code))
}

/** A Rollup plugin, for code that is already JavaScript. */
export const adviceInDevelopment = {
  name: 'advice-in-development',
  resolveId: (id) => (id === MODE_MODULE ? id : null),
  load: (id) => (id === MODE_MODULE ? MODE_CODE : null),
  transform(code, id) {
    // The panel shows its messages to a developer, in any mode.
    if (!ADVICE.test(code) || /packages[\\/]devtools[\\/]/.test(id)) return null
    const lastFirst = messagesIn(this.parse(code), code).sort((a, b) => b.start - a.start)
    for (const { start, end, cause } of lastFirst) {
      const choice = `(${GIVES_ADVICE} ? ${code.slice(start, end)} : ${cause})`
      code = code.slice(0, start) + choice + code.slice(end)
    }
    return `import { hasMode } from ${JSON.stringify(MODE_MODULE)};\n${code}`
  },
}
