import { simplify } from './text'

const regions = new Intl.DisplayNames('en', { type: 'region', fallback: 'none' })
const letters = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ']

/** Codes that Intl names although they are no country, such as the eurozone. */
const NOT_COUNTRIES = ['EU', 'EZ', 'QO', 'UN', 'XA', 'XB', 'ZZ']

/** Every country that the browser can name. Retired codes, such as DD for Germany, are left out. */
export const countries = letters
  .flatMap((first) => letters.map((second) => first + second))
  .filter((code) => new Intl.Locale(`und-${code}`).region === code && !NOT_COUNTRIES.includes(code))
  .flatMap((code) => {
    const name = regions.of(code)
    return name ? [{ code, name, simpleName: simplify(name) }] : []
  })

const byCode = new Map(countries.map((country) => [country.code, country]))

export const countryName = (code: string) => byCode.get(code)?.name ?? code

export const simpleCountryName = (code: string) => byCode.get(code)?.simpleName ?? code

/** The code of the country with this name or code, whatever its case and accents. */
export function findCountry(text: string): string | undefined {
  const wanted = simplify(text)
  return (byCode.get(text.toUpperCase()) ?? countries.find((it) => it.simpleName === wanted))?.code
}
