// What runs only outside production. A bundler writes the mode in place of `process.env.NODE_ENV`,
// which empties the `try` blocks below. A minifier then drops their `catch` blocks, and each call of
// the emptied functions with its arguments. That is why the test is spelled out each time.
// The `catch` blocks are for a page with no bundler, which has no `process` and is not production.

import { isObject } from './plain'

/** `process.env.NODE_ENV`, where there is one. */
export function readMode(): string | undefined {
  // A bundler replaces the whole expression, so testing for `process` first would hide its answer.
  try {
    return process.env.NODE_ENV
  } catch {
    return undefined
  }
}

/** Quick to test, but what it guards is still shipped. `inDevelopment` leaves code out. */
export const DEVELOPMENT = /* @__PURE__ */ (() => readMode() !== 'production')()

const said = /* @__PURE__ */ new Set<string>()

function warn(message: string) {
  if (said.has(message)) return
  said.add(message)
  console.warn(`Varve: ${message}`)
}

/**
 * Runs `check` outside production, giving it a function that logs each text once. A production
 * bundle drops the call and the code written inside `check`, though esbuild keeps the functions
 * that it names. Call it once for an operation, not for each item, since reading the mode is slow.
 */
export function inDevelopment(check: (warn: (message: string) => void) => void) {
  try {
    if (DEVELOPMENT && process.env.NODE_ENV !== 'production') check(warn)
  } catch (error) {
    if (!(error instanceof ReferenceError)) throw error
    check(warn)
  }
}

function checkOptions(caller: string, options: unknown, known: readonly string[]) {
  for (const name of isObject(options) ? Object.keys(options) : []) {
    if (!known.includes(name)) {
      warn(`${caller} has no option "${name}", and ignores it. Its options: ${known.join(', ')}.`)
    }
  }
}

/**
 * Warns, outside production, of each key of `options` that is not in `known`. Write `known` in the
 * call, so that a production bundle drops it too.
 *
 * @example warnOfUnknownOptions('createStore', options, ['freeze', 'rowId'])
 */
export function warnOfUnknownOptions<O extends object>(
  caller: string,
  options: O | undefined,
  known: readonly (keyof O & string)[],
) {
  try {
    if (options && DEVELOPMENT && process.env.NODE_ENV !== 'production') {
      checkOptions(caller, options, known)
    }
  } catch {
    checkOptions(caller, options, known)
  }
}
