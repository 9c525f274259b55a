export { createStoreContext, type StoreContext } from './store-context'
export { useStore } from './use-store'
