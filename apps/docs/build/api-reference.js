// Generates the API reference from the doc comments of every entry point.
import { join } from 'node:path'
import { Application, Converter, ReflectionKind, Renderer, TSConfigReader } from 'typedoc'
import { addOns } from '../../../scripts/entries.js'
import { repository } from '../../../scripts/rigs.js'
import { ApiTheme } from './api-theme.js'
import { generated, writeGenerated } from './generated.js'

const folders = ['core', ...addOns]
const importOf = (folder) => (folder === 'core' ? 'varve' : `varve/${folder}`)

const OPTIONS = {
  name: 'API',
  entryPoints: folders.map((name) =>
    join(repository, `packages/${name}/src/index.ts`).replaceAll('\\', '/'),
  ),
  tsconfig: join(import.meta.dirname, 'tsconfig.json'),
  // `npm run typecheck` does that, with the frameworks installed.
  skipErrorChecking: true,
  plugin: ['typedoc-plugin-markdown'],
  theme: 'varve',
  out: join(generated, 'api'),
  entryFileName: 'index',
  readme: 'none',
  logLevel: 'Warn',
  validation: { notExported: false },
  excludeInternal: true,
  excludeProtected: true,
  excludeExternals: true,
  disableSources: true,
  sortEntryPoints: false,
  sort: ['static-first', 'source-order'],
  groupOrder: ['Functions', 'Variables', 'Classes', 'Constructors', 'Properties', 'Methods', '*'],
  hideBreadcrumbs: true,
  hidePageHeader: true,
  useCodeBlocks: true,
  expandObjects: true,
  expandParameters: true,
  parametersFormat: 'none',
  indexFormat: 'table',
  sanitizeComments: true,
  pageTitleTemplates: { member: '{name}', module: '{name}' },
}

/** Members that serve the compiler, the language or debuggers, and that nobody calls by name. */
const isPlumbing = ({ name }) => /^[~_](?!_)|^\[(toStringTag|observable)\]$/.test(name)

function tidy({ project }) {
  for (const module of project.children) module.name = importOf(module.name.split('/')[0])
  for (const member of project.getReflectionsByKind(ReflectionKind.SomeMember)) {
    if (isPlumbing(member)) project.removeReflection(member)
  }
}

/** Several entry points export a `useStore`, and the search lists pages by their titles. */
function nameTheImport(page) {
  const from = page.model.parent
  if (!from?.kindOf(ReflectionKind.Module) || from.name === 'varve') return
  page.contents = page.contents.replace(/^# .*/, (title) => `${title} from ${from.name}`)
}

const isType = (model) => model.kindOf(ReflectionKind.Interface | ReflectionKind.TypeAlias)
const exportsOf = (module) =>
  module.children
    .map((model) => (model.isReference() ? model.getTargetReflectionDeep() : model))
    .sort((a, b) => a.name.localeCompare(b.name, 'en'))
const valuesOf = (module) => exportsOf(module).filter((model) => !isType(model))

function overviewOf(modules, linkTo) {
  const link = (model) => `[\`${model.name}\`](${linkTo(model).link})`
  return [
    '# API reference\n',
    'Every function and class, by the path that you import it from. The page of each path lists its types too.\n',
    '| Import from | Functions and classes |\n| --- | --- |',
    ...modules.map((module) => `| ${link(module)} | ${valuesOf(module).map(link).join(' ')} |`),
  ].join('\n')
}

function sidebarGroupOf(module, linkTo) {
  const items = valuesOf(module).map(linkTo)
  const types = exportsOf(module).filter(isType).map(linkTo)
  if (types.length > 0) items.push({ text: 'Types', collapsed: true, items: types })
  return { ...linkTo(module), collapsed: true, items }
}

/** Writes the reference, and returns its sidebar. */
export async function writeApiReference() {
  const app = await Application.bootstrapWithPlugins(OPTIONS, [new TSConfigReader()])
  app.renderer.defineTheme('varve', ApiTheme)
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, tidy)
  const project = await app.convert()
  app.renderer.on(Renderer.EVENT_END_PAGE, nameTheImport)
  let linkTo
  app.renderer.on(Renderer.EVENT_BEGIN, () => {
    const { router } = app.renderer
    linkTo = (model) => ({ text: model.name, link: `/api/${router.getFullUrl(model)}` })
  })
  if (project) await app.generateOutputs(project)
  if (!project || app.logger.hasErrors() || app.logger.hasWarnings()) {
    throw new Error('TypeDoc has complaints about the doc comments. They are listed above.')
  }
  writeGenerated('api/index.md', overviewOf(project.children, linkTo))
  return project.children.map((module) => sidebarGroupOf(module, linkTo))
}
