import type { Scenarios } from '../types'
import { measureInPage } from './in-page'

export const hookScenarios: Scenarios = {}
for (const task of ['edit', 'mount']) {
  for (const hook of ['plain', 'context', 'concurrent']) {
    hookScenarios[`hooks/${task}-${hook}`] = ({ size }) =>
      measureInPage(`import { measureHooks } from './browser/hooks-page'
        globalThis.measure = () => measureHooks(${JSON.stringify({ task, hook, size })})`)
  }
}
