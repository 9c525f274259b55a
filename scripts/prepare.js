// Builds dist/, unless it is already the build of these sources. An install from git runs `prepare`
// three times: for the clone, for the apps' link to it, and to pack it.
import { spawn } from 'node:child_process'
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

const STAMP = 'node_modules/.cache/prepared'
const SETTINGS = ['package.json', 'package-lock.json', 'tsconfig.json', 'tsup.config.ts']

function fingerprint() {
  const folders = [
    'dist',
    'scripts',
    ...readdirSync('packages').map((name) => `packages/${name}/src`),
  ]
  const paths = folders
    .filter(existsSync)
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file)))
  const hash = createHash('sha256')
  for (const path of [...SETTINGS, ...paths.sort()]) {
    if (statSync(path, { throwIfNoEntry: false })?.isFile())
      hash.update(path).update(readFileSync(path))
  }
  return hash.digest('hex')
}

async function succeeds(script) {
  const child = spawn(`npm run --silent ${script}`, { shell: true, stdio: 'inherit' })
  const [status] = await once(child, 'exit')
  return status === 0
}

if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== fingerprint()) {
  const results = await Promise.all(['build:js', 'build:types'].map(succeeds))
  if (results.includes(false)) process.exit(1)
  mkdirSync(dirname(STAMP), { recursive: true })
  writeFileSync(STAMP, fingerprint())
}
