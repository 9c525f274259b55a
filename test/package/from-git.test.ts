import { cpSync, rmSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, it, onTestFinished } from 'vitest'
import { isLongRun } from '../long-run'
import { inRepository, typeErrors } from '../compile'
import { installInEmptyProject, run, temporaryFolder } from './installed'

const LEFT_OUT = ['.git', '.next', '.turbo', 'dist', 'generated', 'node_modules']

it.runIf(isLongRun)('installs from a git URL, which has no dist/', { timeout: 600_000 }, () => {
  const folder = temporaryFolder()
  onTestFinished(() => rmSync(folder, { recursive: true }))
  // A repository of the files as they are now, committed or not.
  const repository = join(folder, 'repository')
  const root = inRepository('.')
  cpSync(root, repository, {
    recursive: true,
    filter: (path) => path === root || !LEFT_OUT.includes(basename(path)),
  })
  const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false']
  const git = (...args) => run('git', [...settings.flatMap((s) => ['-c', s]), ...args], repository)
  git('init', '--quiet')
  git('add', '--all')
  git('commit', '--quiet', '--message', 'Everything')

  const project = installInEmptyProject(folder, `git+${pathToFileURL(repository)}`)
  const program = "console.log(require('varve').produce([1], (d) => d.push(2)).join())"
  expect(run('node', ['-e', program], project).trim()).toBe('1,2')
  const source = join(project, 'main.ts')
  writeFileSync(source, "import { produce } from 'varve'\nproduce([1], (d) => d.push(2))")
  expect(typeErrors([source], { skipLibCheck: false })).toEqual([])
})
