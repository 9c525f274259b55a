import { readFileSync } from 'node:fs'
import { beforeAll, expect, it } from 'vitest'
import { inRepository } from '../compile'
import { Atlas } from './atlas-page'
import { describeInBrowser, launchBrowser } from './browser'
import { serveApp } from './serve-app'

// What the first release of Atlas left in IndexedDB, over a data file of five places: Zwolle was
// given 900,000 people, Bergen was deleted, and Newtown was inserted.
const { places, records } = JSON.parse(
  readFileSync(inRepository('test/golden/atlas/v1.json'), 'utf8'),
)

/** Runs in the page, before the app opens the database. */
function plant(records) {
  const opening = indexedDB.open('varve', 1)
  opening.onupgradeneeded = () => {
    const store = opening.result.createObjectStore('records', { autoIncrement: true })
    store.createIndex('key', 'key')
    store.createIndex('id', ['key', 'id'])
    for (const record of records) store.add(record)
  }
  opening.onsuccess = () => opening.result.close()
}

describeInBrowser('Atlas, over what its first release saved', () => {
  const problems: string[] = []
  let atlas: Atlas
  const names = async () => (await atlas.rows()).map(({ name }) => name)

  beforeAll(async () => {
    const [server, browser] = await Promise.all([serveApp('atlas'), launchBrowser()])
    const context = await browser.newContext({ locale: 'sv-SE' })
    await context.route('**/places.tsv', (route) => route.fulfill({ body: places }))
    await context.addInitScript(plant, records)
    atlas = await Atlas.open(context, server.url, problems)
    return async () => {
      await browser.close()
      await server.close()
    }
  })

  it('has every edit, and saves new ones', async () => {
    expect(await names()).toEqual(['Zwolle', 'Ávila', 'Newtown', 'Łódź', 'Malmö'])
    expect((await atlas.rows())[0]).toMatchObject({ population: 900_000, rank: 1 })
    await atlas.edit(2, 'Name', 'Örebro')
    await atlas.saved()
    await atlas.reload()
    expect(await names()).toEqual(['Zwolle', 'Ávila', 'Örebro', 'Łódź', 'Malmö'])
    expect(problems).toEqual([])
  })

  it("sorts names in the reader's alphabet", async () => {
    await atlas.edit(2, 'Name', 'Örebro')
    await atlas.sort('Name', 'ascending')
    expect(await names()).toEqual(['Ávila', 'Łódź', 'Malmö', 'Zwolle', 'Örebro'])
  })
})
