import { derive } from 'varve'
import { history } from './store'

/** The line of steps that runs through the present one: its ancestors, then what redo leads to. */
export const timeline = derive([history], ({ entries, current }) => {
  const byId = new Map(entries.map((entry) => [entry.id, entry]))
  const newestChild = new Map(entries.map((entry) => [entry.parent, entry]))
  const steps = []
  for (let step = byId.get(current); step; step = byId.get(step.parent ?? -1)) steps.unshift(step)
  const position = steps.length - 1
  for (let step = newestChild.get(current); step; step = newestChild.get(step.id)) steps.push(step)
  return { steps, position }
})
