import type { Group, Results } from '../types'
import { formatRatio, labelOf } from './format'
import { bestImmutablePeer } from './verdicts'

const WIDTH = 900
const ROW = 18
const TOP = 78
const PLOT = { left: 200, right: 740 }

// The chart has a background of its own, since a page's theme need not be the system's.
const STYLE = `svg{--paper:#fff;--ink:#1f2328;--soft:#59636e;--grid:#e1e5ea;--win:#0969da;--loss:#bc4c00}
@media(prefers-color-scheme:dark){svg{--paper:#0d1117;--ink:#f0f6fc;--soft:#9ba4ae;--grid:#2a313a;--win:#4493f8;--loss:#f0883e}}
text{font:12px system-ui,sans-serif;fill:var(--ink)}.paper{fill:var(--paper)}.soft{fill:var(--soft)}
.title{font-size:16px}.title,.group{font-weight:600}.win{fill:var(--win)}.loss{fill:var(--loss)}
.grid{stroke:var(--grid)}.even{stroke:var(--soft)}`

const escape = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')

const text = (x: number, y: number, content: string, style = '', anchor = 'start') =>
  `<text x="${x}" y="${y}" class="${style}" text-anchor="${anchor}">${escape(content)}</text>`

/** A bar for each row, on a log scale: to the right of 1× where Varve leads, else to the left. */
export function drawChart(groups: readonly Group[], results: Results): string {
  const sections = groups
    .map(({ title, workloads }) => ({
      title,
      rows: workloads.flatMap((workload) => {
        const best = bestImmutablePeer(workload, results)
        return best ? { name: workload.name, ...best } : []
      }),
    }))
    .filter(({ rows }) => rows.length)
  const powers = sections.flatMap(({ rows }) => rows.map(({ ratio }) => Math.log10(ratio)))
  const [low, high] = [Math.floor(Math.min(-1, ...powers)), Math.ceil(Math.max(1, ...powers))]
  const xOf = (ratio: number) =>
    Math.round(PLOT.left + ((Math.log10(ratio) - low) / (high - low)) * (PLOT.right - PLOT.left))
  const even = xOf(1)

  const marks: string[] = []
  let y = TOP
  for (const { title, rows } of sections) {
    marks.push(text(16, (y += ROW + 8), title, 'group'))
    const top = y + 5
    const bottom = top + rows.length * ROW
    for (let power = low; power <= high; power++) {
      const x = xOf(10 ** power)
      marks.push(`<path d="M${x} ${top}V${bottom}" class="${power ? 'grid' : 'even'}"/>`)
    }
    for (const { name, peer, ratio } of rows) {
      y += ROW
      const [x, style] = [xOf(ratio), ratio < 1 ? 'loss' : 'win']
      const [left, width] = [Math.min(x, even), Math.max(1, Math.abs(x - even))]
      marks.push(
        text(28, y, name),
        `<rect x="${left}" y="${y - 10}" width="${width}" height="12" class="${style}"/>`,
        text(
          left + width + 6,
          y,
          `${formatRatio(ratio)} ${labelOf(peer)}`,
          ratio < 1 ? style : 'soft',
        ),
      )
    }
  }
  for (let power = low; power <= high; power++) {
    for (const at of [TOP, y + ROW + 4]) {
      marks.push(text(xOf(10 ** power), at, formatRatio(10 ** power), 'soft', 'middle'))
    }
  }
  const height = y + 2 * ROW + 4
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img">`,
    `<style>${STYLE}</style>`,
    `<rect width="${WIDTH}" height="${height}" rx="8" class="paper"/>`,
    text(16, 28, "The best immutable peer's time or bytes over Varve's, on a log scale", 'title'),
    text(even - 8, 56, '← Varve loses', 'loss', 'end'),
    text(even + 8, 56, 'Varve leads →', 'win'),
    ...marks,
    '</svg>\n',
  ].join('\n')
}
