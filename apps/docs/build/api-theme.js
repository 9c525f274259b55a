import { makeRecursiveVisitor } from 'typedoc'
import { MarkdownTheme } from 'typedoc-plugin-markdown'

/** The documented types that some signatures name, apart from the one whose page this is. */
function typesIn(signatures, { page, router }) {
  const found = new Set()
  const visitor = makeRecursiveVisitor({
    reference({ reflection }) {
      if (reflection && reflection !== page.model && router.hasOwnDocument(reflection)) {
        found.add(reflection)
      }
    },
  })
  for (const { parameters = [], type } of signatures) {
    for (const parameter of parameters) parameter.type?.visit(visitor)
    type?.visit(visitor)
  }
  return [...found]
}

/** Shows a function as its signatures, comments and examples, with no tables that repeat them. */
export class ApiTheme extends MarkdownTheme {
  getRenderContext(page) {
    const context = super.getRenderContext(page)
    const { partials } = context
    const comment = (model) => (model.comment ? partials.comment(model.comment, {}) : '')

    function describe(signatures) {
      const links = typesIn(signatures, context).map(
        (type) => `[\`${type.name}\`](${context.urlTo(type)})`,
      )
      return [
        ...signatures.flatMap((signature) => [
          partials.signatureTitle(signature),
          comment(signature),
        ]),
        links.length > 0 ? `See ${links.join(', ')}.` : '',
      ].join('\n\n')
    }

    Object.assign(partials, {
      signature: (signature) => describe([signature]),
      signatures: (model) => `${comment(model)}\n\n${describe(model.signatures)}`,
      // The base classes are private.
      hierarchy: () => '',
      inheritance: () => '',
    })
    return context
  }
}
