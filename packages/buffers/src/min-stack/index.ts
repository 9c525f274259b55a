export { MinStack } from './min-stack'
