import { readFileSync } from 'node:fs'
import ts from 'typescript'
import { expect, it } from 'vitest'
import { inRepository, typeErrors, userOptions } from '../compile'

const files = ['snapshots', 'drafts', 'paths'].map((name) => inRepository(`test/types/${name}.ts`))

it('compiles what must compile, and refuses what is marked', () => {
  expect(typeErrors(files)).toEqual([])
})

it('completes the keys of a path', () => {
  const file = inRepository('test/types/paths.ts')
  // Each key that follows a comment is emptied, as it is when someone starts to type it.
  const text = readFileSync(file, 'utf8').replace(/\*\/ '\w+'/g, "*/ ''")
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => userOptions,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [file],
    getScriptVersion: () => '',
    getScriptSnapshot: (name) =>
      ts.ScriptSnapshot.fromString(name === file ? text : readFileSync(name, 'utf8')),
  })
  const places = [...text.matchAll(/\/\* ([\w ]+) \*\/ '(?=')/g)]
  expect(places).toHaveLength(3)
  for (const { 0: match, 1: keys, index } of places) {
    const offered = service.getCompletionsAtPosition(file, index + match.length, {})?.entries
    expect(offered?.map(({ name }) => name).sort()).toEqual(keys.split(' ').sort())
  }
})
