/** A key or a value as an error message shows it. */
export function show(key: unknown): string {
  if (typeof key === 'string') return JSON.stringify(key)
  if (typeof key === 'function') return 'a function'
  if (typeof key !== 'object' || !key) return String(key)
  return Array.isArray(key) ? 'an array' : key instanceof Date ? 'a date' : 'an object'
}
