import { sectionsOf } from './markdown.js'

/** By page: a component of .vitepress/theme/examples, and the file that holds its state. */
const EXAMPLES = {
  'docs/store.md': ['RowsById', 'rows-by-id.ts'],
  'docs/views.md': ['LiveQuery', 'live-query.ts'],
  'docs/history.md': ['UndoRedo', 'undo-redo.ts'],
}

/** Puts the page's live example, if it has one, after its introduction. */
export function withLiveExample(page, markdown) {
  if (!(page in EXAMPLES)) return markdown
  const [component, state] = EXAMPLES[page]
  const [introduction, ...sections] = sectionsOf(markdown)
  const example = `
<${component} />

::: details The code behind this example
<<< @/../.vitepress/theme/examples/${state}
:::

`
  return [introduction, example, ...sections].join('')
}
