import { createStore, ImmutableMap, view } from 'varve'

const TITLES = [
  'Drill the core',
  'Count the layers',
  'Date the ash',
  'Draw the chart',
  'Write it up',
]

export function createTasks(count: number) {
  const rows = Array.from({ length: count }, (_, id) => ({
    id,
    title: TITLES[id] ?? `Task ${id + 1}`,
    done: id === 0,
  }))
  const tasks = createStore(ImmutableMap.keyBy(rows, (task) => task.id))
  const doneCount = view(tasks)
    .filter((task) => task.done)
    .count()

  // Each row's component reads `tasks.at(id)`, so only that one hears of this edit.
  const { toggle } = tasks.actions({
    toggle(draft, id: number) {
      const task = draft.get(id)!
      task.done = !task.done
    },
  })

  return { tasks, doneCount, toggle }
}

export type Tasks = ReturnType<typeof createTasks>
