export { toSvelteStore } from './to-svelte-store'
export { useBinding } from './use-binding'
export { useStore } from './use-store'
