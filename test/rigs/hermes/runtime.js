// The last Hermes with a published VM is 0.12. This adds what React Native's runtime gives it, and
// the array methods that Hermes has gained since. `toSorted`, which it still lacks, is not one.
const { print, clearTimeout } = globalThis

globalThis.window = globalThis.self = globalThis.global = globalThis
globalThis.navigator = { product: 'ReactNative' }
globalThis.console = { log: print, warn: print, error: print }
globalThis.clearTimeout = (timer) => void (timer == null || clearTimeout(timer))
globalThis.queueMicrotask = (run) => void Promise.resolve().then(run)

const methods = {
  at(index) {
    return this[index < 0 ? index + this.length : index]
  },
  with(index, item) {
    const copy = [...this]
    copy[index < 0 ? index + this.length : index] = item
    return copy
  },
  toReversed() {
    return [...this].reverse()
  },
  toSpliced(...args) {
    const copy = [...this]
    copy.splice(...args)
    return copy
  },
}
for (const [name, value] of Object.entries(methods)) {
  Object.defineProperty(Array.prototype, name, { value, writable: true, configurable: true })
}
