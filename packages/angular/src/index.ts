export { injectStore } from './inject-store'
