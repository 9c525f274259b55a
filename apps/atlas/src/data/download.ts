import { ImmutableMap } from 'varve'
import { idAt, type Place, type Places } from './place'
import { formatNumber } from './text'

const LINES_AT_ONCE = 2000

/** Lets the page have a turn, where the browser can. A cached file arrives all at once. */
const takeBreak = () => (globalThis as { scheduler?: { yield?(): unknown } }).scheduler?.yield?.()

async function* linesOf(body: NonNullable<Response['body']>): AsyncGenerator<string[]> {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader()
  let unfinished = ''
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (unfinished + chunk.value).split('\n')
    unfinished = lines.pop() ?? ''
    for (let start = 0; start < lines.length; start += LINES_AT_ONCE) {
      yield lines.slice(start, start + LINES_AT_ONCE)
      await takeBreak()
    }
  }
}

function parsePlace(line: string, index: number): Place {
  const [name, country, ...figures] = line.split('\t')
  const [census = NaN, latitude = NaN, longitude = NaN] = figures.map(Number)
  if (!name || !country || Number.isNaN(census + latitude + longitude)) {
    throw new Error(`Line ${formatNumber(index + 2)} of the data file is not a place.`)
  }
  return { id: idAt(index), name, country, census, drift: 0, latitude, longitude }
}

/** Fetches the file that places-plugin.js writes, and parses it as it arrives. */
export async function downloadPlaces(
  onProgress: (loaded: number, total: number) => void,
): Promise<Places> {
  const response = await fetch(`${import.meta.env.BASE_URL}data/places.tsv`)
  if (!response.ok || !response.body) {
    throw new Error(`The server answered ${response.status} for the data file.`)
  }
  const places = ImmutableMap.empty<string, Place>().edit()
  let total: number | undefined
  for await (const lines of linesOf(response.body)) {
    for (const line of lines) {
      if (total !== undefined) {
        const place = parsePlace(line, places.size)
        places.set(place.id, place)
      } else if (/^\d+$/.test(line)) total = Number(line)
      else throw new Error('The server sent something other than the data file.')
    }
    if (total) onProgress(places.size, total)
  }
  if (places.size !== total) {
    throw new Error(`The data file breaks off after ${formatNumber(places.size)} of its places.`)
  }
  return places.snapshot()
}
