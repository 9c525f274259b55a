import { createStore, ImmutableVector } from 'varve'

/** The state that a server renders, and that the browser's store is created from. */
export const createPageStore = (title = 'served') =>
  createStore({ title, rows: ImmutableVector.of('a', 'b') })

/** Where a framework's server test keeps the HTML that its hydration test starts from. */
export const servedFile = (name) =>
  `${import.meta.dirname}/served/${name.toLowerCase().replaceAll(' ', '-')}.html.snap`

export const textOf = (html) => html.replace(/<script.*?<\/script>|<[^>]*>|\s/gs, '')
