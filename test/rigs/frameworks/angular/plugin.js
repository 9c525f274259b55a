import { angularJitApplicationTransform } from '@angular/compiler-cli'
import ts from 'typescript'

const options = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  experimentalDecorators: true,
  noResolve: true,
  noLib: true,
  types: [],
}

/** Compiles decorators and signal inputs as Angular's own test builder does. */
export const angular = () => ({
  name: 'angular',
  enforce: 'pre',
  transform(code, file) {
    if (
      file.includes('node_modules') ||
      !file.endsWith('.ts') ||
      !/^@(Component|Injectable)\(/m.test(code)
    )
      return
    const program = ts.createProgram([file], options)
    let output
    const transformers = { before: [angularJitApplicationTransform(program)] }
    program.emit(undefined, (_, text) => (output = text), undefined, false, transformers)
    return output
  },
})
