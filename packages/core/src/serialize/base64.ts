// Written out, because no one of Buffer, btoa and Uint8Array's toBase64 is in every engine.
const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'
/** A multiple of 3, and few enough that their digits fit in the arguments of one call. */
const BYTES_AT_ONCE = 1536

export function toBase64(bytes: Uint8Array): string {
  const parts: string[] = []
  for (let at = 0; at < bytes.length;) {
    const codes: number[] = []
    for (const end = Math.min(at + BYTES_AT_ONCE, bytes.length); at < end; at += 3) {
      const bits = (bytes[at]! << 16) | ((bytes[at + 1] ?? 0) << 8) | (bytes[at + 2] ?? 0)
      for (let shift = 18; shift >= 0; shift -= 6) {
        codes.push(DIGITS.charCodeAt((bits >> shift) & 63))
      }
    }
    if (at > bytes.length) codes.fill('='.charCodeAt(0), bytes.length - at)
    parts.push(String.fromCharCode(...codes))
  }
  return parts.join('')
}

const VALUES = /* @__PURE__ */ Int8Array.from({ length: 128 }, (_, code) =>
  DIGITS.indexOf(String.fromCharCode(code)),
)

export function fromBase64(text: string): ArrayBuffer {
  const length = text.length - (text.endsWith('==') ? 2 : text.endsWith('=') ? 1 : 0)
  const bytes = new Uint8Array(Math.floor((length * 3) / 4))
  for (let at = 0, filled = 0, bits = 0; at < length; at++) {
    const value = VALUES[text.charCodeAt(at)] ?? -1
    if (value < 0 || text.length % 4) throw new Error('Its bytes are not in base64.')
    bits = (bits << 6) | value
    if (at % 4) bytes[filled++] = bits >> (6 - 2 * (at % 4))
  }
  return bytes.buffer
}
