import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'

/** The folder that VitePress reads. Each build writes it anew. */
export const generated = join(import.meta.dirname, '../generated')

export function writeGenerated(path, contents) {
  const file = join(generated, path)
  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(file, contents)
}
