import { resolve } from 'node:path'
import ts from 'typescript'

export const inRepository = (path) => resolve(import.meta.dirname, '..', path)

/** A strict app's options. With no `paths`, `varve` resolves to the built package. */
export const userOptions = {
  target: ts.ScriptTarget.ES2022,
  lib: ['lib.es2023.d.ts', 'lib.dom.d.ts', 'lib.dom.iterable.d.ts'],
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  jsx: ts.JsxEmit.ReactJSX,
  types: [],
  strict: true,
  noUncheckedIndexedAccess: true,
  skipLibCheck: true,
  noEmit: true,
}

/** The compiler's complaints about some files, one line each. */
export function typeErrors(files, options = {}) {
  const program = ts.createProgram(files, { ...userOptions, ...options })
  return ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
    const place = file && `${file.fileName}:${file.getLineAndCharacterOfPosition(start).line + 1}`
    return `${place}: ${ts.flattenDiagnosticMessageText(messageText, ' ').slice(0, 400)}`
  })
}
