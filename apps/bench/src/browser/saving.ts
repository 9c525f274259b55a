import type { Reading, Scenarios } from '../types'
import { measureInPage } from './in-page'
import type { LargeStateJob } from './large-state-page'
import type { SavingJob } from './saving-page'

type Library = 'varve' | 'zustand'

const measureSaving = (library: Library, job: SavingJob) =>
  measureInPage(`import { open } from './browser/saving-${library}'
    import { measureSaving } from './browser/saving-page'
    globalThis.measure = () => measureSaving(open, ${JSON.stringify(job)})`)

function measureLargeState(modules: readonly string[], job: LargeStateJob) {
  const source = `import { largeStateSteps } from './browser/large-state-page'
    ${modules.map((name, at) => `import * as module${at} from '${name}'`).join('\n')}
    const library = { ${modules.map((_, at) => `...module${at}`).join()} }
    globalThis.steps = largeStateSteps(library, ${JSON.stringify(job)})`
  return measureInPage(source, async (page) => {
    const firstSave = await page.evaluate<number>('steps.saveRows()')
    await page.reload()
    return page.evaluate<Reading>(`steps.read(${firstSave})`)
  })
}

/** `modules` together export the store and `persist`. */
export function largeStateScenarios(modules: readonly string[]): Scenarios {
  const scenarios: Scenarios = {
    'save/move': ({ size }) => measureLargeState(modules, { phase: 'move', figure: 'total', size }),
  }
  for (const phase of ['first', 'load', 'load-map', 'compact'] as const) {
    for (const figure of ['total', 'task'] as const) {
      scenarios[`save/${phase}-${figure}`] = ({ size }) =>
        measureLargeState(modules, { phase, figure, size })
    }
  }
  return scenarios
}

export function savingScenarios(library: Library): Scenarios {
  const scenarios: Scenarios = {}
  for (const storage of ['indexeddb', 'local'] as const) {
    for (const unit of ['time', 'bytes'] as const) {
      scenarios[`save/${storage}-${unit}`] = ({ size }) =>
        measureSaving(library, { storage, unit, size })
    }
  }
  return scenarios
}
