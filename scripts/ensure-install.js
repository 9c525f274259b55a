// Installs the dependencies when they are missing or older than the lock file. A rig is a folder of
// test/rigs with heavy dependencies and a lock file of its own; `--rigs` installs those as well.
import { spawnSync } from 'node:child_process'
import { existsSync, readdirSync, statSync } from 'node:fs'
import { join } from 'node:path'

const RIGS = 'test/rigs'

const changedAt = (...path) => statSync(join(...path), { throwIfNoEntry: false })?.mtimeMs ?? 0

function ensureInstalled(folder) {
  const installedAt = changedAt(folder, 'node_modules/.package-lock.json')
  if (installedAt >= changedAt(folder, 'package-lock.json')) return
  console.log(folder === '.' ? 'Installing dependencies…' : `Installing ${folder}…`)
  // No dependency needs its install script, and the caller builds the package next.
  const { status } = spawnSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', {
    cwd: folder,
    shell: true,
    stdio: 'inherit',
  })
  if (status !== 0) process.exit(status ?? 1)
}

ensureInstalled('.')
if (process.argv.includes('--rigs') && existsSync(RIGS)) {
  for (const rig of readdirSync(RIGS)) ensureInstalled(join(RIGS, rig))
}
