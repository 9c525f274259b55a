import type { Scenarios } from '../types'
import { measureInPage } from './in-page'
import type { LargeStateJob } from './large-state-page'
import { longestTask } from './longest-task'
import type { SavingJob } from './saving-page'

type Library = 'varve' | 'zustand'

const measureSaving = (library: Library, job: SavingJob) =>
  measureInPage(`import { open } from './browser/saving-${library}'
    import { measureSaving } from './browser/saving-page'
    globalThis.measure = () => measureSaving(open, ${JSON.stringify(job)})`)

function measureLargeState(
  modules: readonly string[],
  job: LargeStateJob,
  figure: 'total' | 'task',
) {
  const source = `import { largeStateSteps } from './browser/large-state-page'
    ${modules.map((name, at) => `import * as module${at} from '${name}'`).join('\n')}
    const library = { ${modules.map((_, at) => `...module${at}`).join()} }
    globalThis.steps = largeStateSteps(library, ${JSON.stringify(job)})`
  return measureInPage(source, async (page) => {
    const run = (step: string) => page.evaluate<number>(`steps.${step}()`)
    const measure = async (step: string) =>
      figure === 'task'
        ? longestTask(page, () => run(step), job.phase === 'load-map' ? 'load' : job.phase)
        : { value: await run(step) }
    const firstSave =
      job.phase === 'first' ? await measure('saveRows') : void (await run('saveRows'))
    await page.reload()
    if (firstSave) await run('reopen')
    const reading = firstSave ?? (await measure('reopen'))
    return { ...reading, result: await page.evaluate('steps.summary()') }
  })
}

/** `modules` together export the store and `persist`. */
export function largeStateScenarios(modules: readonly string[]): Scenarios {
  const scenarios: Scenarios = {
    'save/move': ({ size }) => measureLargeState(modules, { phase: 'move', size }, 'total'),
  }
  for (const phase of ['first', 'load', 'load-map', 'compact'] as const) {
    for (const figure of ['total', 'task'] as const) {
      scenarios[`save/${phase}-${figure}`] = ({ size }) =>
        measureLargeState(modules, { phase, size }, figure)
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
