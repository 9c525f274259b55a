import { idAt, tableOf, type Place, type Places } from './place'
import { formatNumber } from './text'

async function* linesOf(body: NonNullable<Response['body']>): AsyncGenerator<string[]> {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader()
  let unfinished = ''
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (unfinished + chunk.value).split('\n')
    unfinished = lines.pop() ?? ''
    yield lines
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
  const places: Place[] = []
  let total: number | undefined
  for await (const lines of linesOf(response.body)) {
    for (const line of lines) {
      if (total !== undefined) places.push(parsePlace(line, places.length))
      else if (/^\d+$/.test(line)) total = Number(line)
      else throw new Error('The server sent something other than the data file.')
    }
    if (total) onProgress(places.length, total)
  }
  if (places.length !== total) {
    throw new Error(`The data file breaks off after ${formatNumber(places.length)} of its places.`)
  }
  return tableOf(places)
}
