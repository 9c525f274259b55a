import { inRepository } from '../compile'
import { run } from '../package/installed'

/** Installs a rig if need be, and runs its `build` script against the package as it is built now. */
export function buildRig(folder: string) {
  run('node', ['scripts/ensure-install.js', folder], inRepository('.'))
  return run('npm', ['run', 'build'], inRepository(folder))
}
