// A rig is a folder of apps/ or test/rigs/ with a lock file of its own. It is no workspace, so its
// dependencies are installed only when it is needed, and never by those who install Varve from git.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

export const repository = join(import.meta.dirname, '..')

/** Every rig, by its path from the repository's root. */
export const rigs = ['apps', 'test/rigs']
  .flatMap((parent) => readdirSync(join(repository, parent)).map((name) => `${parent}/${name}`))
  .filter((folder) => existsSync(join(repository, folder, 'package-lock.json')))

/** The rigs whose package.json has this script. */
export const rigsWith = (script) =>
  rigs.filter(
    (rig) =>
      JSON.parse(readFileSync(join(repository, rig, 'package.json'), 'utf8')).scripts?.[script],
  )
