import type { SortRule } from 'varve'
import { countryName, findCountry } from './countries'
import { populationOf, type Place } from './place'
import { compareNames, formatChange, formatNumber } from './text'

/** The fields that a typed value sets, or why it cannot be used. */
export type Parsed = { fields: Partial<Place> } | { problem: string }

export interface Column {
  readonly title: string
  readonly numeric?: boolean
  /** Missing where the cell shows more than the row knows. */
  text?(place: Place): string
  readonly sortRule?: SortRule<Place>
  /** Present on the columns that can be edited. */
  parse?(text: string, place: Place): Parsed
}

const MAX_NAME_LENGTH = 200
const MAX_POPULATION = 1_000_000_000

function parseName(name: string): Parsed {
  if (!name) return { problem: 'A place needs a name.' }
  return name.length > MAX_NAME_LENGTH
    ? { problem: `A name can have up to ${MAX_NAME_LENGTH} characters.` }
    : { fields: { name } }
}

function parseCountry(text: string): Parsed {
  const country = findCountry(text)
  return country
    ? { fields: { country } }
    : { problem: 'Enter a country’s name or two-letter code, such as France or FR.' }
}

function parsePopulation(text: string, { drift }: Place): Parsed {
  // Separators count only between groups of three digits, so "1,5" is refused and not read as 15.
  if (!/^(\d+|\d{1,3}([,\s]\d{3})+)$/.test(text)) {
    return { problem: 'Enter a whole number of people, such as 12,500.' }
  }
  const population = Number(text.replace(/\D/g, ''))
  return population > MAX_POPULATION
    ? { problem: `A population can be at most ${formatNumber(MAX_POPULATION)}.` }
    : { fields: { census: population - drift } }
}

const coordinate = (title: string, field: 'latitude' | 'longitude', limit: number): Column => ({
  title,
  numeric: true,
  text: (place) => place[field].toFixed(5),
  sortRule: { key: (place) => place[field] },
  parse: (text) =>
    /^[+-]?(\d+\.?\d*|\.\d+)$/.test(text) && Math.abs(Number(text)) <= limit
      ? { fields: { [field]: Number(text) } }
      : { problem: `Enter degrees from -${limit} to ${limit}, such as 48.85.` },
})

const definitions = {
  selected: { title: 'Select' },
  name: {
    title: 'Name',
    text: (place) => place.name,
    sortRule: { key: (place) => place.name, compare: compareNames },
    parse: parseName,
  },
  country: {
    title: 'Country',
    text: (place) => countryName(place.country),
    sortRule: { key: (place) => countryName(place.country), compare: compareNames },
    parse: parseCountry,
  },
  population: {
    title: 'Population',
    numeric: true,
    text: (place) => formatNumber(populationOf(place)),
    sortRule: { key: populationOf },
    parse: parsePopulation,
  },
  drift: {
    title: 'Feed',
    numeric: true,
    text: (place) => (place.drift ? formatChange(place.drift) : ''),
    sortRule: { key: (place) => place.drift },
  },
  rank: { title: 'Rank', numeric: true, sortRule: { key: (place) => -populationOf(place) } },
  latitude: coordinate('Latitude', 'latitude', 90),
  longitude: coordinate('Longitude', 'longitude', 180),
} satisfies Record<string, Column>

export type ColumnId = keyof typeof definitions

export const columns: Record<ColumnId, Column> = definitions

/** From left to right. */
export const columnIds = Object.keys(columns) as ColumnId[]
