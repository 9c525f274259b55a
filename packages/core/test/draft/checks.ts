import { contentsOf, isDraft } from 'varve'
import { expect } from 'vitest'

/** The `code` of the error that `run` throws. */
export function codeOf(run) {
  try {
    run()
  } catch (error) {
    return error.code ?? error
  }
  return 'nothing was thrown'
}

export function expectNoDrafts(value) {
  expect(isDraft(value)).toBe(false)
  for (const entry of contentsOf(value)?.entries() ?? []) entry.forEach(expectNoDrafts)
}
