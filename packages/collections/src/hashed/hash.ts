// Drawn for each run, so that nobody can prepare keys that collide.
const SEED = /* @__PURE__ */ (() => (Math.random() * 2 ** 32) | 0)()

const identities = /* @__PURE__ */ new WeakMap<WeakKey, number>()
let lastIdentity = 0

const float = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8))

// Takes 16 bits at a time, so that no input can cancel a difference in the other half of the state.
function mix(hash: number, unit: number): number {
  hash = Math.imul(hash ^ unit, 0x9e3779b1)
  return hash ^ (hash >>> 15)
}

function hashString(text: string): number {
  let hash = SEED
  for (let index = 0; index < text.length; index++) hash = mix(hash, text.charCodeAt(index))
  return mix(hash, 0)
}

function hashFloat(value: number): number {
  // NaN has many bit patterns.
  if (value !== value) return SEED
  float.setFloat64(0, value)
  let hash = SEED
  for (let offset = 0; offset < 8; offset += 2) hash = mix(hash, float.getUint16(offset))
  return mix(hash, 0)
}

function identityOf(key: WeakKey): number {
  let identity = identities.get(key)
  if (identity === undefined)
    identities.set(key, (identity = lastIdentity = (lastIdentity + 1) | 0))
  return identity
}

function hashSymbol(key: symbol): number {
  try {
    if (Symbol.keyFor(key) === undefined) return identityOf(key)
  } catch {
    // An engine from before ES2023 holds no symbol weakly, which leaves only the description.
  }
  return hashString(key.description ?? '')
}

/** A 32-bit hash that is equal for keys that a Map finds equal. It keeps no key alive. */
export function hashOf(key: unknown): number {
  if (typeof key === 'string') return hashString(key)
  // No two 32-bit integers collide as their own hashes, and a run of ids fills nodes densely.
  if (typeof key === 'number') return (key | 0) === key ? key | 0 : hashFloat(key)
  if (typeof key === 'bigint') return hashString(key.toString(16))
  if (typeof key === 'symbol') return hashSymbol(key)
  if (key == null || typeof key === 'boolean') return hashString(String(key))
  return identityOf(key)
}
