// Runs Next's command line with its telemetry and its look-ups in the registry off, on a copy of
// the built package, since Next treats a linked package as the app's own source.
import { cpSync, rmSync } from 'node:fs'

if (process.argv.includes('build')) {
  rmSync('node_modules/varve', { recursive: true, force: true })
  for (const path of ['package.json', 'dist']) {
    cpSync(`../../../${path}`, `node_modules/varve/${path}`, { recursive: true })
  }
}
process.env.NEXT_TELEMETRY_DISABLED = '1'
process.env.NEXT_IGNORE_INCORRECT_LOCKFILE = '1'
await import('next/dist/bin/next')
