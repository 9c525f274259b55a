const NOT_ASCII = /[^ -~]/

/** Drops case and accents, so that "sao" finds São Paulo. */
export const simplify = (text: string) =>
  // Most names are ASCII, and normalising is the slow part of a search.
  (NOT_ASCII.test(text) ? text.normalize('NFD').replace(/\p{M}/gu, '') : text).toLowerCase()

/** The alphabetical order of the reader's language. */
export const compareNames = new Intl.Collator().compare

export const formatNumber = new Intl.NumberFormat('en').format

export const formatChange = new Intl.NumberFormat('en', { signDisplay: 'exceptZero' }).format

/** Like "1 place" or "1,000 places". */
export const countPlaces = (count: number) =>
  `${formatNumber(count)} ${count === 1 ? 'place' : 'places'}`

export const messageOf = (error: unknown) =>
  error instanceof Error ? error.message : String(error)
