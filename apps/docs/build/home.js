const SETTINGS = {
  layout: 'home',
  title: 'Varve',
  titleTemplate: 'A state store for large state',
  hero: {
    name: 'Varve',
    text: 'An update costs what it changes',
    tagline: 'A TypeScript state store for grids, editors and boards, in any UI framework.',
    actions: [
      { theme: 'brand', text: 'Start the tutorial', link: '/docs/tutorial' },
      { theme: 'alt', text: 'Is it for you?', link: '/docs/choosing' },
    ],
  },
  features: [
    {
      title: 'Live queries',
      details: 'Filter, sort, join and group. An edit reruns a query for the rows that changed.',
      link: '/docs/views',
    },
    {
      title: 'Undo and redo',
      details: 'Old states share what did not change, so a step stays small in a large document.',
      link: '/docs/history',
    },
    {
      title: 'Saving',
      details: 'Write each change to IndexedDB, not the whole state, and keep tabs in step.',
      link: '/docs/saving',
    },
    {
      title: 'Many users',
      details: 'Share one state between machines through Yjs, and go on working offline.',
      link: '/docs/yjs',
    },
  ],
}

/** The README under a banner, which takes the place of its title. JSON is valid front matter. */
export const asHomePage = (readme) =>
  `---\n${JSON.stringify(SETTINGS)}\n---\n\n${readme.replace(/^# .*/, '## What Varve is')}`
