import { Redis as RedisExtension } from '@hocuspocus/extension-redis'
import type { afterLoadDocumentPayload, onChangePayload } from '@hocuspocus/server'
import { Redis } from 'ioredis'

const CLIENT_OPTIONS = {
  // While Redis is away, messages wait. One that failed would end the process.
  maxRetriesPerRequest: null,
  // A subscription can overtake these greetings, which then fail and take it with them.
  enableReadyCheck: false,
  disableClientInfo: true,
}

/** Passes edits and presence between the servers that have the same board open. */
export class Relay extends RedisExtension {
  constructor(url: string) {
    super({
      createClient: () =>
        new Redis(url, CLIENT_OPTIONS).on('error', (error) =>
          console.error(`Redis: ${error.message}`),
        ),
    })
    // What others published while this server was cut off is gone, so it asks them again.
    this.sub.on('ready', () => this.catchUp().catch(console.error))
  }

  private async catchUp() {
    // The answer shows that the subscriptions are back.
    await this.sub.ping()
    for (const [documentName, document] of this.instance.documents) {
      await this.onChange({ documentName, document } as onChangePayload)
    }
  }

  /** The extension would keep a board shut until Redis answers. */
  override async afterLoadDocument(loaded: afterLoadDocumentPayload) {
    super.afterLoadDocument(loaded).catch(console.error)
  }

  /** The extension would take a lock here, which the folders on disk do not need. */
  override async onStoreDocument() {}
}
