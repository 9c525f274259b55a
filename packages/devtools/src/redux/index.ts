export { connectReduxDevtools, type ReduxDevtoolsOptions } from './connect'
