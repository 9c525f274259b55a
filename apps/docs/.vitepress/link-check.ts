const SITE = 'http://site.invalid'

const valuesOf = (attribute: RegExp, html: string) =>
  Array.from(html.matchAll(attribute), ([, value]) => value!)

/** Fails a build that has a dead link. VitePress's own check misses headings, menus and banners. */
export function createLinkCheck() {
  const pages = new Map<string, { ids: string[]; links: string[] }>()

  function add(page: string, html: string) {
    pages.set(`/${page.replace(/\.md$/, '.html')}`, {
      ids: valuesOf(/<[^<>]+ id="([^"]+)"/g, html),
      links: valuesOf(/<a\b[^<>]* href="([^"]+)"/g, html),
    })
  }

  function isDead(link: string, from: string) {
    const { origin, pathname, hash } = new URL(link, SITE + from)
    if (origin !== SITE) return false
    const target = pages.get(decodeURI(pathname).replace(/\/$/, '/index.html'))
    return !target || (hash !== '' && !target.ids.includes(decodeURIComponent(hash.slice(1))))
  }

  function check() {
    const dead = [...pages].flatMap(([path, { links }]) =>
      links.filter((link) => isDead(link, path)).map((link) => `${path} links to ${link}`),
    )
    if (dead.length > 0) throw new Error(`Dead links:\n${[...new Set(dead)].join('\n')}`)
  }

  return { add, check }
}
