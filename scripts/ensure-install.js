// Installs the root's dependencies unless they are there as the lock file lists them, and likewise
// those of each rig that is named: `ensure-install.js apps/bench`, or `--rigs` for all.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { repository, rigs } from './rigs.js'

const packagesIn = (lock) => JSON.parse(readFileSync(lock, 'utf8')).packages

function isInstalled(folder) {
  const record = join(folder, 'node_modules/.package-lock.json')
  if (!existsSync(record)) return false
  const installed = packagesIn(record)
  return Object.entries(packagesIn(join(folder, 'package-lock.json'))).every(
    ([path, { version, optional, link }]) =>
      // An optional package that is absent is one for another platform.
      installed[path]
        ? installed[path].version === version
        : optional || link || !path.includes('node_modules/'),
  )
}

function ensureInstalled(folder) {
  const cwd = join(repository, folder)
  if (isInstalled(cwd)) return
  console.log(folder === '.' ? 'Installing dependencies…' : `Installing ${folder}…`)
  // No dependency needs its install script, and the caller builds the package next.
  const command = 'npm ci --include=dev --ignore-scripts --prefer-offline --no-audit --no-fund'
  const { status } = spawnSync(command, { cwd, shell: true, stdio: 'inherit' })
  if (status !== 0) process.exit(status ?? 1)
}

const wanted = process.argv.slice(2).flatMap((name) => (name === '--rigs' ? rigs : name))
const unknown = wanted.find((name) => !rigs.includes(name))
if (unknown) {
  console.error(`${unknown} is not a rig. The rigs are: ${rigs.join(', ')}.`)
  process.exit(1)
}
for (const folder of ['.', ...wanted]) ensureInstalled(folder)
