import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { afterAll, beforeAll, expect, it } from 'vitest'
import { addOns } from '../../../scripts/entries.js'
import { inRepository } from '../../compile'
import { temporaryFolder } from '../../package/installed'

const PEERS = {
  node_modules: ['@types/react', 'immer', 'yjs'],
  'test/rigs/frameworks/node_modules': ['@angular/core', 'rxjs', 'solid-js', 'svelte', 'vue'],
}

/** Its error shows that the compiler got as far as checking. */
const MISTAKE = `import { createStore } from 'varve'
createStore({ count: 0 }).get().count = 1`

const project = temporaryFolder()
afterAll(() => rmSync(project, { recursive: true }))

beforeAll(() => {
  for (const name of ['package.json', 'dist']) {
    cpSync(inRepository(name), join(project, 'node_modules/varve', name), { recursive: true })
  }
  for (const [folder, names] of Object.entries(PEERS)) {
    for (const name of names) {
      const link = join(project, 'node_modules', name)
      mkdirSync(dirname(link), { recursive: true })
      symlinkSync(inRepository(`${folder}/${name}`), link, 'junction')
    }
  }
  cpSync(inRepository('test/types'), join(project, 'uses'), {
    recursive: true,
    filter: (path) => !/\.(test|generated)\.ts$/.test(path),
  })
  cpSync(inRepository('test/rigs/frameworks/types.ts'), join(project, 'uses/frameworks.ts'))
  writeFileSync(join(project, 'uses/mistake.ts'), MISTAKE)
  const entryPoints = ['varve', ...addOns.map((name) => `varve/${name}`)]
  writeFileSync(
    join(project, 'uses/entry-points.ts'),
    entryPoints.map((name, index) => `export * as entry${index} from '${name}'`).join('\n'),
  )
  const compilerOptions = {
    target: 'es2022',
    lib: ['es2023', 'dom', 'dom.iterable'],
    module: 'esnext',
    moduleResolution: 'bundler',
    moduleDetection: 'force',
    types: [],
    strict: true,
    noUncheckedIndexedAccess: true,
    noEmit: true,
  }
  writeFileSync(
    join(project, 'tsconfig.json'),
    JSON.stringify({ compilerOptions, include: ['uses'] }),
  )
})

// Some peers' own types need a newer compiler than Varve's do, which `skipLibCheck` hides from users.
const isInPeer = (line) => /^\S*node_modules\/(?!varve\/)/.test(line)

it.each(['oldest', 'newest'])('compiles every entry point with the %s TypeScript', (age) => {
  const tsc = join(import.meta.dirname, `node_modules/typescript-${age}/bin/tsc`)
  const { stdout, stderr } = spawnSync(process.execPath, [tsc, '--pretty', 'false'], {
    cwd: project,
    encoding: 'utf8',
  })
  const errors = (stdout + stderr).split('\n').filter((line) => /^\S/.test(line) && !isInPeer(line))
  expect(errors).toEqual([expect.stringMatching(/^uses\/mistake\.ts.*read-only property/)])
})
