// A tag says who wrote a part or a text: a client, or a seed, which is a document's starting value.
import { hash32 } from './hash'

const LENGTH_DIGITS = 6
const HASH_DIGITS = 7
const SECOND_BASIS = 0x9e3779b9

const padded = (number: number, digits: number) => number.toString(36).padStart(digits, '0')

export const clientTag = (clientId: number): string => clientId.toString(36)

/** Starts with the seed's length, so that a longer seed has the greater tag. */
export const seedTag = (length: number, contents: string): string =>
  padded(length, LENGTH_DIGITS) +
  padded(hash32(contents), HASH_DIGITS) +
  padded(hash32(contents, SECOND_BASIS), HASH_DIGITS)

export const isSeedTag = (tag: string): boolean => tag.length === LENGTH_DIGITS + 2 * HASH_DIGITS

export const lengthIn = (tag: string): number => parseInt(tag.slice(0, LENGTH_DIGITS), 36)
