export { createOptimistic, type Optimistic, type OptimisticOptions } from './optimistic'
