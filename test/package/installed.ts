import { execFileSync } from 'node:child_process'
import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { inRepository } from '../compile'

// What npm and vitest put in the environment would leak this repository into the user's folder.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local)|NODE_(ENV|PATH)$)/i.test(name),
  ),
)

/** Runs a command and gives its output. A failure's message includes that output. */
export function run(command, args, cwd) {
  try {
    const shell = process.platform === 'win32'
    return execFileSync(command, args, { cwd, env, shell, encoding: 'utf8', stdio: 'pipe' })
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error })
  }
}

export const temporaryFolder = () => realpathSync(mkdtempSync(join(tmpdir(), 'varve-')))

/** Packs the package as it is built now, and gives the tarball's path. */
export function pack(folder) {
  // From a copy without `prepare`, which would rebuild dist/ under the tests that are reading it.
  const copy = join(folder, 'source')
  const manifest = JSON.parse(readFileSync(inRepository('package.json'), 'utf8'))
  for (const name of [...manifest.files, 'README.md', 'LICENSE']) {
    cpSync(inRepository(name), join(copy, name), { recursive: true })
  }
  writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }))
  const [{ filename }] = JSON.parse(run('npm', ['pack', '--json'], copy))
  return join(copy, filename)
}

/** Makes an empty project in `folder`, installs one package in it, and gives its path. */
export function installInEmptyProject(folder, specifier) {
  const project = join(folder, 'project')
  mkdirSync(project)
  writeFileSync(join(project, 'package.json'), '{ "private": true }')
  run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', specifier], project)
  return project
}
