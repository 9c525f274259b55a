export { derive } from './derive'
