// Runs a script, such as `test` or `typecheck`, in each rig that has one of that name.
import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { repository, rigsWith } from './rigs.js'

const script = process.argv[2]
for (const rig of rigsWith(script)) {
  console.log(`In ${rig}:`)
  const cwd = join(repository, rig)
  const { status } = spawnSync(`npm run --silent ${script}`, { cwd, shell: true, stdio: 'inherit' })
  if (status !== 0) process.exit(status ?? 1)
}
