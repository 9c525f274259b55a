export { useBinding } from './use-binding'
export { useStore } from './use-store'
