// The page that kills.js drives. It knows persist's public API alone, and that rows have a text.
import { createStore, ImmutableVector } from 'varve'
import { indexedDbStorage, persist } from 'varve/persist'
import { holdNextCheckpoint } from './hold-write'

/** Enough for a checkpoint in several parts. */
const ROWS = 45_000
const STEPS_IN_A_FLUSH = 8
const NOTE_LENGTH = 2000
/** Several times what one flush changes, and a small part of the state. */
const LARGE_WRITE = 4 * STEPS_IN_A_FLUSH * NOTE_LENGTH

const createApp = () =>
  createStore({
    step: 0,
    rows: ImmutableVector.from(Array.from({ length: ROWS }, (_, id) => ({ id, edits: 0 }))),
    notes: {},
  })

/** One commit. The whole state follows from the count of steps, and keeps its size. */
function advance(draft) {
  const step = ++draft.step
  draft.rows.get((step * 7919) % ROWS).edits++
  draft.notes[step % 50] = String(step).padEnd(NOTE_LENGTH, '.')
}

function isCommitted(state): boolean {
  const expected = createApp()
  expected.update((draft) => {
    while (draft.step < state.step) advance(draft)
  })
  return ImmutableVector.of(expected.get()).equals(ImmutableVector.of(state))
}

const store = createApp()
const errors: string[] = []
const saved = persist(store, {
  key: 'app',
  storage: indexedDbStorage(),
  onError: (error) => errors.push(error.message),
})

async function load() {
  await saved.ready
  return { step: store.get().step, committed: isCommitted(store.get()), errors: errors.splice(0) }
}

/** Commits and flushes without end. Logs which step is durable, and when a write begins. */
async function churn(moment) {
  if (moment === 'half') holdNextCheckpoint(() => console.log('half'))
  let written = 0
  for (const name of ['add', 'put']) {
    const write = IDBObjectStore.prototype[name]
    IDBObjectStore.prototype[name] = function (value, ...rest) {
      const request = write.call(this, value, ...rest)
      written += JSON.stringify(value).length
      console.log(written > LARGE_WRITE ? 'compaction' : 'save')
      return request
    }
  }
  while (!errors.length) {
    for (let count = 1; count < STEPS_IN_A_FLUSH; count++) store.update(advance)
    const { step } = store.get()
    const flushed = saved.flush()
    store.update(advance)
    await flushed
    written = 0
    console.log(`flushed ${step}`)
  }
  throw new Error(errors.join('\n'))
}

Object.assign(globalThis, { load, churn })
