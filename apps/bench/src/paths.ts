import { fileURLToPath } from 'node:url'

/** An absolute path in the repository. This file is equally deep in src/ and in dist/. */
export const inRepository = (path: string) =>
  fileURLToPath(new URL(`../../../${path}`, import.meta.url))
