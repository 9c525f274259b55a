import { chromium } from 'playwright-core'
import { describe, it } from 'vitest'
import { browserPath, launchOptions, NO_BROWSER } from '../../scripts/find-browser.js'
import { isLongRun } from '../long-run'
import { drivers } from './persist/drivers.js'

export const launchBrowser = () => chromium.launch(launchOptions)

function describeUnless(missing: string | false, name: string, tests: () => void) {
  if (!missing) return describe(name, tests)
  if (process.env.CI === 'true') {
    return it(name, () => {
      throw new Error(missing)
    })
  }
  process.stderr.write(`Skipping "${name}". ${missing}\n`)
  return it.skip(name)
}

/** `describe` for tests that need a browser. Without one they are skipped, or fail in CI. */
export const describeInBrowser = (name: string, tests: () => void) =>
  describeUnless(!browserPath && NO_BROWSER, name, tests)

const describeWith = (chosen) => (name: string, tests: (driver) => void) => {
  for (const driver of chosen) {
    describeUnless(driver.missing, `${name} in ${driver.name}`, () => tests(driver))
  }
}

/** The same, once for each of the drivers. `vitest -t Firefox` picks one. */
export const describeInEachBrowser = describeWith(drivers)

/** For tests that are slow in Firefox, which runs them only in a long run. */
export const describeInChromiumFirst = describeWith(isLongRun ? drivers : drivers.slice(0, 1))
