import { createStore } from 'varve'
import { populationOf } from '../data/place'
import { viewport } from './active'
import { shown } from './query'
import { history, places, store } from './store'

const TICK_MS = 1000 / 60
const ROWS_PER_TICK = 4

export const FEED_LABEL = 'Feed'

/** Whether the made-up feed of population changes is running. */
export const feedOn = createStore(false)

const randomBelow = (limit: number) => Math.floor(Math.random() * limit)

function tick() {
  const all = places.get()
  if (all.isEmpty()) return
  const ids = Array.from({ length: ROWS_PER_TICK }, () => all.select(randomBelow(all.size))![0])
  // One of the rows is on screen, or there would be little to see.
  const { start, end } = viewport.get()
  const visible = shown.get().get(start + randomBelow(end - start))
  if (visible && all.has(visible.id)) ids[0] = visible.id

  history.ignore(() => {
    places.update((rows) => {
      for (const id of ids) {
        const place = rows.get(id)!
        const population = populationOf(place)
        const step = 1 + randomBelow(Math.sqrt(population) / 4)
        place.drift += step > population || Math.random() < 0.5 ? step : -step
      }
    }, FEED_LABEL)
  })
}

let timer: ReturnType<typeof setTimeout> | undefined

/** Timers count whole milliseconds, so each one aims at the next sixtieth of a second. */
function tickAfter(previous: number) {
  const due = Math.max(previous + TICK_MS, performance.now())
  timer = setTimeout(() => {
    tick()
    tickAfter(due)
  }, due - performance.now())
}

feedOn.subscribe((on) => (on ? tickAfter(performance.now()) : clearTimeout(timer)))

// A state that the devtools have jumped to should hold still while it is looked at.
store.onCommit(({ origin }) => {
  if (origin === 'travel') feedOn.set(false)
})
