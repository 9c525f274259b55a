export { mountDevtools, type DevtoolsOptions } from './mount'
export * from './redux'
