export { toObservable } from './to-observable'
