import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import ts from 'typescript'
import { expect, it, onTestFinished } from 'vitest'
import { inRepository, typeErrors, userOptions } from '../compile'

const files = ['snapshots', 'drafts', 'paths', 'foreign', 'inputs', 'views', 'saving'].map((name) =>
  inRepository(`test/types/${name}.ts`),
)

it('compiles what must compile, and refuses what is marked', () => {
  expect(typeErrors(files)).toEqual([])
})

it('takes the options of persist under exactOptionalPropertyTypes', () => {
  const options = { exactOptionalPropertyTypes: true }
  expect(typeErrors([inRepository('test/types/saving.ts')], options)).toEqual([])
})

it('takes an entity of a large linked schema into a draft', () => {
  const entities = Array.from({ length: 120 }, (_, index) => {
    const [next, far] = [(index + 1) % 120, (index * 7 + 3) % 120]
    return `interface E${index} { id${index}: string; next?: E${next}; far: (E${far} | null)[] }`
  })
  const file = inRepository('test/types/schema.generated.ts')
  onTestFinished(() => rmSync(file))
  writeFileSync(
    file,
    `import type { ImmutableVector, Store } from 'varve'
    ${entities.join('\n')}
    declare const store: Store<{ one: E0; all: E0[]; rows: ImmutableVector<E0> }>
    declare const entity: E0
    store.update((d) => {
      d.one = entity
      d.all.push(entity, d.one)
      d.rows.push(entity, d.one)
      d.one.next!.far[0]!.id10 = 'a'
      // @ts-expect-error another entity
      d.one = entity.next!
      return [d.one] satisfies E0[]
    })`,
  )
  expect(typeErrors([file])).toEqual([])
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
