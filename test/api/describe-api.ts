import { readFileSync } from 'node:fs'
import ts from 'typescript'
import { inRepository, userOptions } from '../compile'

const { exports } = JSON.parse(readFileSync(inRepository('package.json'), 'utf8'))
const entries = Object.entries(exports)
  .filter(([, target]) => target.import)
  .map(([path, target]) => ({
    name: `varve${path.slice(1)}`,
    file: inRepository(target.import.replace(/js$/, 'd.ts')),
  }))

const program = ts.createProgram(
  entries.map(({ file }) => file),
  userOptions,
)
const checker = program.getTypeChecker()
const printer = ts.createPrinter({ removeComments: true })

const follow = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
const statementOf = (node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node)
const byName = (a, b) => (a.name < b.name ? -1 : 1)

const isOurs = (symbol) =>
  symbol.declarations?.some(
    (node) =>
      ts.isSourceFile(statementOf(node).parent ?? node) &&
      node.getSourceFile().fileName.startsWith(inRepository('dist').replaceAll('\\', '/')),
  )

function visit(node, each) {
  each(node)
  node.forEachChild((child) => visit(child, each))
}

function describe(name, symbol) {
  const statements = symbol.declarations.map(statementOf)
  return {
    name,
    documented: symbol.getDocumentationComment(checker).length > 0,
    isValue: (symbol.flags & ts.SymbolFlags.Value) !== 0,
    hasExample: symbol.getJsDocTags(checker).some((tag) => tag.name === 'example' && tag.text),
    // The bundler numbers names that clash, by an order that is none of the API's business.
    text: statements
      .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()))
      .join('\n')
      .replace(/^declare /gm, '')
      .replace(/(?<=\w)\$\d+/g, ''),
  }
}

/** Every export of the built package, by entry point, and the other types that those refer to. */
export function describeApi() {
  const reached = new Set()
  const modules = entries.map(({ name, file }) => ({
    name,
    exports: checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
      .map((symbol) => (reached.add(follow(symbol)), describe(symbol.name, follow(symbol))))
      .sort(byName),
  }))
  const exported = new Set(reached)
  for (const symbol of reached) {
    for (const declaration of symbol.declarations) {
      visit(declaration, (node) => {
        const named = ts.isIdentifier(node) && checker.getSymbolAtLocation(node)
        if (named && isOurs(follow(named))) reached.add(follow(named))
      })
    }
  }
  const supporting = [...reached]
    .filter((symbol) => !exported.has(symbol))
    .map((symbol) => describe(symbol.name.replace(/\$\d+$/, ''), symbol))
    .sort(byName)
  return { modules, supporting }
}
