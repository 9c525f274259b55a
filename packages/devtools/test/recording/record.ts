import { createStore } from 'varve'
import { Recorder } from '../../src/recording/recorder'

/** A store and its recorder. */
export function record(initial, limit = 500, isWanted?) {
  const store = createStore(initial)
  const recorder = new Recorder(store, limit, () => {}, isWanted)
  const jumpTo = (id) => recorder.jump(recorder.steps.find((step) => step.id === id))
  return { store, recorder, jumpTo }
}
