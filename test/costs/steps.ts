// Counts the blocks of the library's code that run. Unlike a clock, this gives the same figure on
// every machine. Import it before the library: the engine counts only in code compiled afterwards.
import { Session } from 'node:inspector/promises'

const session = new Session()
session.connect()
await session.post('Profiler.enable')
await session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true })

/** The steps taken since the last call. Loops inside the engine's own functions are not seen. */
export async function takeSteps() {
  const { result } = await session.post('Profiler.takePreciseCoverage')
  return result
    .filter(({ url }) => /\/packages\/\w+\/src\//.test(url))
    .flatMap((script) => script.functions)
    .flatMap(({ ranges }) => ranges)
    .reduce((steps, { count }) => steps + count, 0)
}
