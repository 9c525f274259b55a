// Smaller terms cannot overflow, however many of them fit in memory.
const HUGE = 2 ** 960

/** What rounding lost when `a + b` gave `sum` (Knuth's two-sum). */
function roundingError(a: number, b: number, sum: number): number {
  const part = sum - a
  return a - (sum - part) + (b - part)
}

/** A finite number as a count of 2^-1074, which every double is a multiple of. */
function toUnits(value: number): bigint {
  const bits = new BigUint64Array(Float64Array.of(Math.abs(value)).buffer)[0]!
  const exponent = bits >> 52n
  const units = exponent ? (BigInt.asUintN(52, bits) | (1n << 52n)) << (exponent - 1n) : bits
  return value < 0 ? -units : units
}

/** The double that is nearest to so many units. */
function fromUnits(units: bigint): number {
  if (units < 0n) return -fromUnits(-units)
  const dropped = Math.max(0, units.toString(16).length * 4 - 64)
  const top = units >> BigInt(dropped)
  // The last bit records that something was dropped, so that a near tie rounds the right way.
  const sticky = top << BigInt(dropped) === units ? 0n : 1n
  return Number(top | sticky) * 2 ** (dropped - 1074)
}

/**
 * A sum that loses nothing, so that taking a term away undoes adding it. The exact total is
 * `high + middle + low + rest`, where each part catches what rounding drops from the one before.
 */
export class ExactSum {
  private high = 0
  private middle = 0
  private low = 0
  private rest = 0n
  private positiveInfinities = 0
  private negativeInfinities = 0

  /** Adds a term, or with `sign` -1 takes away one that was added. */
  add(term: number, sign: 1 | -1) {
    if (!(Math.abs(term) < HUGE)) return this.addUnusual(term, sign)
    const value = term * sign
    const { high, middle, low } = this
    let lost = roundingError(high, value, (this.high = high + value))
    if (lost) lost = roundingError(middle, lost, (this.middle = middle + lost))
    if (lost) lost = roundingError(low, lost, (this.low = low + lost))
    if (lost) this.rest += toUnits(lost)
  }

  private addUnusual(term: number, sign: 1 | -1) {
    if (Number.isFinite(term)) this.rest += toUnits(term * sign)
    else {
      // NaN counts as one of each, since that is what their sum is.
      if (term !== -Infinity) this.positiveInfinities += sign
      if (term !== Infinity) this.negativeInfinities += sign
    }
  }

  /** The exact total, rounded once. */
  value(): number {
    const { high, middle, low, rest, positiveInfinities, negativeInfinities } = this
    if (positiveInfinities) return negativeInfinities ? NaN : Infinity
    if (negativeInfinities) return -Infinity
    if (!low && !rest) return high + middle
    return fromUnits(toUnits(high) + toUnits(middle) + toUnits(low) + rest)
  }
}
