import { describe, expect, it } from 'vitest'
import { describeInEachBrowser } from './browser'
import { holdDatabase, reloadAfter, spareCopies } from './persist/leaving'
import { eventually, setAndFlush, setUpTabs, startIn } from './persist/tabs'

const QUOTA = 10 * 2 ** 20

const numbers = () => [store.get().x, store.get().y, app.errors]

function editOnLeaving() {
  addEventListener('pagehide', () => store.at('x').set(1))
  addEventListener('visibilitychange', () => store.at('y').set(2))
}

describeInEachBrowser('persist in trouble', (driver) => {
  const { newPage, openTab } = setUpTabs(driver, { quota: QUOTA, keepsPages: true })

  describe.each(['IndexedDB', 'localStorage'])('with %s', (kind) => {
    it('keeps every flushed entry of four tabs that write at once', async () => {
      const tabs = []
      for (let count = 0; count < 4; count++) tabs.push(await openTab({ kind, rows: 0 }))
      const addEntries = async (tab) => {
        for (let n = 0; n < 50; n++) {
          store.update((d) => void d.entries.set(`${tab}.${n}`, n))
          await saved.flush()
          await new Promise((resolve) => setTimeout(resolve, (n * (tab + 3)) % 7))
        }
      }
      await Promise.all(tabs.map((tab, number) => tab.evaluate(addEntries, number)))
      const summary = () => [
        store.get().entries.size,
        saved.status.get(),
        app.errors,
        app.conflicts,
      ]
      for (const tab of tabs) await eventually(tab, summary).toEqual([200, 'saved', [], []])
      await eventually(await openTab({ kind }), summary).toEqual([200, 'saved', [], []])
    })

    it("saves the edits of the app's own pagehide and visibilitychange listeners", async () => {
      const page = await openTab({ kind })
      await setAndFlush(page, 'step', 1)
      await reloadAfter(page, editOnLeaving)
      await startIn(page, { kind })
      await eventually(page, numbers).toEqual([1, 2, []])
    })

    it('reports a full storage by name, and saves again once data is deleted', async () => {
      const page = await openTab({ kind })
      await setAndFlush(page, 'x', 1)
      const message = await page.evaluate(async (quota) => {
        // Browsers compress what they store.
        const noise = () => crypto.getRandomValues(new Uint8Array(2 ** 16))
        for (let n = 0; n * 2 ** 19 < 4 * quota; n++) {
          store.update((d) => void d.entries.set(n, Array.from({ length: 8 }, noise)))
          const error = await saved.flush().catch((thrown) => thrown)
          if (error) return error.message
        }
      }, QUOTA)
      expect(message).toMatch(/over its quota: \w/)
      await page.evaluate(() => {
        store.update((d) => void (d.entries.clear(), (d.y = 2)))
        return saved.flush()
      })
      const next = await openTab({ kind })
      expect(await next.evaluate(numbers)).toEqual([1, 2, []])
      expect(await next.evaluate(() => store.get().entries.size)).toBe(0)
    })

    it('brings back files, blobs, errors and bytes', async () => {
      const page = await openTab({ kind })
      await page.evaluate(() => {
        store.at('extra').set({
          file: new File(['é'], 'a.txt', { type: 'text/plain', lastModified: 5 }),
          blob: new Blob([new Uint8Array(600_000).fill(7)]),
          others: [new RangeError('far'), /a/g, new URL('urn:a'), Int16Array.of(-1, 2)],
        })
        return saved.flush()
      })
      const describeExtra = async () => {
        const { file, blob, others } = store.get().extra
        const bytes = new Uint8Array(await blob.arrayBuffer())
        return [
          [file.name, file.type, file.lastModified, await file.text()],
          [blob instanceof File, bytes.filter((byte) => byte === 7).length],
          others.map(String),
        ]
      }
      expect(await (await openTab({ kind })).evaluate(describeExtra)).toEqual([
        ['a.txt', 'text/plain', 5, 'é'],
        [false, 600_000],
        ['RangeError: far', '/a/g', 'urn:a', '-1,2'],
      ])
    })

    it('comes back from the back/forward cache, with what another tab saved meanwhile', async () => {
      const [page, other] = [await openTab({ kind }), await openTab({ kind })]
      await setAndFlush(other, 'step', 1)
      await eventually(page, () => store.get().step).toBe(1)
      // Drivers lose track of a restored page, so it answers through the store.
      await page.evaluate(() => {
        addEventListener('pageshow', () => store.at('step').set(2))
        store.at('y').subscribe((y) => store.at('extra').set(`saw ${y}`))
        store.at('x').set(1)
        void saved.flush().then(() => setTimeout(() => location.assign('away'), 200))
      })
      await eventually(other, () => localStorage.getItem('away')).toBe('yes')
      await setAndFlush(other, 'y', 2)
      await other.evaluate(() => localStorage.removeItem('away'))
      const summary = () => [store.get().x, store.get().step, store.get().extra]
      await eventually(other, summary).toEqual([1, 2, 'saw 2'])
    })

    it('stops a tab of release 0.1.0, which harms nothing', async () => {
      const old = await openTab({ kind, isOld: true })
      await setAndFlush(old, 'x', 1)
      const page = await openTab({ kind })
      await setAndFlush(page, 'y', 2)
      await eventually(old, () => app.errors).toEqual(['newer-version'])
      await expect(setAndFlush(old, 'x', 9)).rejects.toThrow('format 2')
      await reloadAfter(old, () => addEventListener('beforeunload', () => store.at('y').set(9)))
      expect(await (await openTab({ kind })).evaluate(numbers)).toEqual([1, 2, []])
    })
  })

  describe('with IndexedDB', () => {
    const kind = 'IndexedDB'

    it('merges the last edit of a tab that closed just after another had written', async () => {
      const other = await openTab({ kind })
      await setAndFlush(other, 'step', 1)
      const closing = await openTab({ kind, isDeaf: true })
      await setAndFlush(other, 'y', 2)
      await reloadAfter(closing, () => {
        addEventListener('pagehide', () => store.at('x').set(store.get().y ? -1 : 1))
      })
      expect(await (await openTab({ kind })).evaluate(numbers)).toEqual([1, 2, []])
      await eventually(other, numbers).toEqual([1, 2, []])
    })

    describe('that is too busy for a leaving page', () => {
      async function leaveWhileBusy() {
        const [page, holder] = [await openTab({ kind }), await newPage()]
        await setAndFlush(page, 'step', 1)
        await holder.evaluate(holdDatabase)
        await page.evaluate(() => store.update((d) => void d.rows.push({ id: 'last' })))
        await reloadAfter(page, editOnLeaving)
        await holder.evaluate(() => release())
        return page
      }
      const summary = () => [store.get().x, store.get().y, store.get().rows.size, app.errors]

      it('has each last edit once at the next load', async () => {
        const page = await leaveWhileBusy()
        await startIn(page, { kind })
        expect(await page.evaluate(summary)).toEqual([1, 2, 101, []])
        expect(await page.evaluate(spareCopies)).toEqual([])
        expect(await (await openTab({ kind })).evaluate(summary)).toEqual([1, 2, 101, []])
      })

      it('shows them in a tab that is open', async () => {
        const other = await openTab({ kind })
        await setAndFlush(other, 'step', 2)
        await leaveWhileBusy()
        await eventually(other, summary).toEqual([1, 2, 101, []])
      })

      it('does not bring them back once the database is deleted', async () => {
        const page = await leaveWhileBusy()
        await page.evaluate(
          () => new Promise((resolve) => (indexedDB.deleteDatabase('varve').onsuccess = resolve)),
        )
        await startIn(page, { kind })
        expect(await page.evaluate(summary)).toEqual([0, 0, 100, []])
        expect(await page.evaluate(spareCopies)).toEqual([])
      })
    })

    it('loads and saves while another tab keeps the lock', async () => {
      const stalled = await openTab({ kind })
      await setAndFlush(stalled, 'x', 1)
      await stalled.evaluate(
        () =>
          new Promise((resolve) => {
            void navigator.locks.request('varve:app', () => (resolve(), new Promise(() => {})))
          }),
      )
      const page = await openTab({ kind })
      await setAndFlush(page, 'y', 2)
      await eventually(stalled, numbers).toEqual([1, 2, []])
    })

    it('writes its rows again after the browser has cleared the storage', async () => {
      const page = await openTab({ kind, rows: 0 })
      await page.evaluate(async () => {
        store.update(
          ({ rows }) => void rows.push(...Array.from({ length: 100 }, (_, id) => ({ id }))),
        )
        await saved.flush()
        await new Promise((resolve) => (indexedDB.deleteDatabase('varve').onsuccess = resolve))
      })
      await setAndFlush(page, 'x', 1)
      const next = await openTab({ kind, rows: 0 })
      expect(await next.evaluate(() => [store.get().rows.size, store.get().x])).toEqual([100, 1])
    })
  })
})
