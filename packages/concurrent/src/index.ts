export { ConcurrentStore } from './concurrent-store'
export { useStore } from './use-store'
