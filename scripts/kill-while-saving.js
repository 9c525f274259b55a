// The long form of test/browser/persist-crash.test.ts. CONTRIBUTING.md describes it.
import { drivers } from '../test/browser/persist/drivers.js'
import { killWhileSaving } from '../test/browser/persist/kills.js'

function fail(message) {
  console.error(message)
  process.exit(1)
}

const [count = '', only] = process.argv.slice(2)
const chosen = drivers.filter(({ name }) => !only || name.toLowerCase() === only.toLowerCase())
if (!/^[1-9]\d*$/.test(count) || !chosen.length) {
  fail(`Usage: npm run kills -- <count> [${drivers.map(({ name }) => name).join(' | ')}]`)
}
for (const { name, missing } of chosen) if (missing) fail(`Cannot start ${name}. ${missing}`)

for (const driver of chosen) {
  const report = ({ kills, moment, delay }) =>
    console.log(
      `${driver.name}: kill ${kills} of ${count}, ${moment === 'half' ? 'halfway through a compaction' : `${delay} ms after a ${moment} began`}`,
    )
  const { kills, flushes, losses } = await killWhileSaving(driver, Number(count), report).catch(
    (error) => fail(error.message),
  )
  console.log(
    `${driver.name}: ${flushes} flushes. All that was flushed opened after ${kills - losses.length} of ${kills} kills.`,
  )
  for (const loss of losses) console.log(`${driver.name}: ${loss}`)
}
