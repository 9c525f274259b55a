import { largeStateScenarios } from '../browser/saving'

export const scenarios = largeStateScenarios(['../../../test/golden/persist/release-0.1.0.js'])
