const FENCED = /^ *(?<fence>`{3,})[^]*?^ *\k<fence>$/
const INLINE_CODE = /(?<ticks>`+)[^]*?\k<ticks>/
const LINK = /(?<bang>!?)\[(?<text>(?:`[^`]*`|[^\]`[])*)\]\((?<file>[^)#\s]*)(?<hash>#[^)\s]*)?\)/

/** Matches `pattern`, and also code, so that what only looks like it in code can be passed over. */
const outsideCode = (pattern) =>
  new RegExp([FENCED, INLINE_CODE, pattern].map(({ source }) => source).join('|'), 'gm')

/** Replaces each link or image that leads to another file of the repository. */
export const replaceLinks = (markdown, replace) =>
  markdown.replace(outsideCode(LINK), (match, ...rest) => {
    const { bang, text, file, hash = '' } = rest.at(-1)
    return !file || URL.canParse(file) ? match : replace({ text, file, hash, isImage: !!bang })
  })

/** A page's introduction, and then each of its `##` sections. */
export function sectionsOf(markdown) {
  const starts = [...markdown.matchAll(outsideCode(/^## /))]
    .filter(([match]) => match === '## ')
    .map(({ index }) => index)
  return [0, ...starts].map((start, n) => markdown.slice(start, starts[n]))
}

/** A group for each section of the contents page, with the first link of each item in its list. */
export const sidebarOf = (contents) =>
  sectionsOf(contents)
    .slice(1)
    .map((section) => ({
      text: /^## (.+)/.exec(section)[1],
      collapsed: false,
      items: [...section.matchAll(/^[-*] .*?\[(.+?)\]\((.+?)\)/gm)].map(([, text, link]) => ({
        text: text.replaceAll('`', ''),
        link,
      })),
    }))
    .filter(({ items }) => items.length > 0)
