import { join } from 'node:path'
import type { Extension } from '@hocuspocus/server'
import { createStore } from 'varve'
import { syncYjs } from 'varve/yjs'
import { SAMPLE_BOARD, socketPath } from '../model/access'
import { sharing } from '../model/board'
import { UpdateFolder } from './disk'
import { sampleBoard } from './sample'
import { quit } from './settings'

const SAMPLE_SIZE = 20_000

/** Loads each board from its folder or else starts it, and writes every edit there. */
export const boardsIn = (dataFolder: string): Extension => ({
  async onConnect({ documentName, request }) {
    // The address was checked when the socket opened, so this makes the name safe as a folder's.
    if (request.url !== socketPath(documentName)) throw { reason: 'wrong-address' }
  },

  async onLoadDocument({ documentName, document }) {
    const folder = new UpdateFolder(join(dataFolder, documentName))
    folder.load(document)

    // Not `onStoreDocument`, which runs seconds after the browser is told that its edit arrived.
    document.on('update', (update) => {
      try {
        folder.add(update)
      } catch (error) {
        // Browsers keep what was not confirmed, and send it again.
        quit(`Stopping, since an edit to ${documentName} cannot be saved. ${error}`)
      }
    })

    if (document.isEmpty(sharing.name)) {
      const start = sampleBoard(documentName === SAMPLE_BOARD ? SAMPLE_SIZE : 0)
      syncYjs(createStore(start), document, sharing).dispose()
    }
  },
})
