import { chromium } from 'playwright-core'
import { describe, it } from 'vitest'
import { browserPath, launchOptions, NO_BROWSER } from '../../scripts/find-browser.js'

export const launchBrowser = () => chromium.launch(launchOptions)

/** `describe` for tests that need a browser. Without one they are skipped, or fail in CI. */
export function describeInBrowser(name: string, tests: () => void) {
  if (browserPath) return describe(name, tests)
  if (process.env.CI === 'true') {
    return it(name, () => {
      throw new Error(NO_BROWSER)
    })
  }
  process.stderr.write(`Skipping "${name}". ${NO_BROWSER}\n`)
  return it.skip(name)
}
