/** The pages whose examples need a framework that only test/rigs/frameworks has, and run there. */
export const FRAMEWORK_PAGES = ['vue', 'svelte', 'solid', 'angular', 'preact']
