import type { Scenarios } from '../types'
import { measureInPage } from './in-page'
import type { SavingJob } from './saving-page'

type Library = 'varve' | 'zustand'

const measureSaving = (library: Library, job: SavingJob) =>
  measureInPage(`import { open } from './browser/saving-${library}'
    import { measureSaving } from './browser/saving-page'
    globalThis.measure = () => measureSaving(open, ${JSON.stringify(job)})`)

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
