// Writes the site's pages into generated/, for VitePress to build.
import { rmSync } from 'node:fs'
import { writeApiReference } from './api-reference.js'
import { writeManual } from './manual.js'
import { generated, writeGenerated } from './generated.js'

rmSync(generated, { recursive: true, force: true })
const sidebars = { manual: writeManual(), api: await writeApiReference() }
writeGenerated('sidebars.json', JSON.stringify(sidebars))
