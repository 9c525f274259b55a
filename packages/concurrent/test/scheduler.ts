// React with the mock scheduler that it ships for tests. A test then says just where a render is
// paused, so a seed always gives the same run. Import this in place of react-dom.
import { createRequire } from 'node:module'

const fromReactDom = createRequire(createRequire(import.meta.url).resolve('react-dom'))
const scheduler = fromReactDom('scheduler/unstable_mock')
fromReactDom.cache[fromReactDom.resolve('scheduler')] = { exports: scheduler, loaded: true }

export const { flushSync } = fromReactDom('react-dom')
export const { createRoot } = fromReactDom('react-dom/client')

/** Called by a component: a render that is not urgent may be paused here. */
export const mayPause = () => scheduler.log('')

/** Lets React work until it has passed this many calls of `mayPause`. */
export async function work(pauses) {
  await Promise.resolve()
  scheduler.unstable_clearLog()
  scheduler.unstable_flushNumberOfYields(pauses)
  await Promise.resolve()
}

/** Lets React do all that it can. */
export async function finishWork() {
  do {
    // React delays what a Suspense boundary reveals, unless its fallback has been there for a while.
    scheduler.unstable_advanceTime(400)
    for (let turn = 0; turn < 5; turn++) await Promise.resolve()
  } while (scheduler.unstable_flushAllWithoutAsserting())
  scheduler.unstable_clearLog()
}
