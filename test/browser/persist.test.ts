import { describe, expect, it } from 'vitest'
import { describeInEachBrowser } from './browser'
import { eventually, setAndFlush, setUpTabs, startIn } from './persist/tabs'

describeInEachBrowser('persist', (driver) => {
  const { newPage, openTab, addInitScript } = setUpTabs(driver)

  describe.each(['IndexedDB', 'localStorage'])('with %s', (kind) => {
    it('keeps a flushed edit, and one made as the page goes away, but not a jump', async () => {
      const page = await openTab({ kind })
      await setAndFlush(page, 'x', 1)
      await Promise.all([
        page.waitForEvent('load'),
        page.evaluate(() => {
          // Edits in the last event before the page is hidden, so that no timer can save them.
          const edit = () => {
            store.at('rows', 5, 'text').set('last')
            store.set(store.getInitial(), { origin: 'travel' })
          }
          addEventListener('beforeunload', edit)
          setTimeout(() => location.reload())
        }),
      ])
      await startIn(page, { kind })
      expect(
        await page.evaluate(() => [store.get().x, store.get().rows.get(5).text, app.errors]),
      ).toEqual([1, 'last', []])
    })

    it('converges when two tabs edit at once', async () => {
      const tabs = [await openTab({ kind }), await openTab({ kind })]
      const work = async (field) => {
        for (let id = 0; id < 60; id++) {
          store.update((d) => {
            d[field === 'a' ? 'x' : 'y']++
            d.rows.find((row) => row.id === id)[field]++
            // Enough text to fold the log several times. One tab also shifts every row.
            if (field === 'b') d.rows.last().text = String(id).repeat(1000)
            else d.rows.unshift({ id: -1 - id, a: 0, b: 0, text: '' })
          })
          await (id % 3 ? saved.flush() : new Promise((resolve) => setTimeout(resolve, 5)))
        }
      }
      await Promise.all([tabs[0].evaluate(work, 'a'), tabs[1].evaluate(work, 'b')])

      const ids = Array.from({ length: 160 }, (_, n) => n - 60)
      const rows = ids.map((id) => (id >= 0 && id < 60 ? `${id}:11` : `${id}:00`)).join()
      const summary = () => ({
        totals: [store.get().x, store.get().y],
        rows: [...store.get().rows].map(({ id, a, b }) => `${id}:${a}${b}`).join(),
        trouble: [...app.errors, ...app.conflicts],
        status: saved.status.get(),
      })
      const expected = { totals: [60, 60], rows, trouble: [], status: 'saved' }
      for (const tab of tabs) await eventually(tab, summary).toEqual(expected)
      await eventually(await openTab({ kind }), summary).toEqual(expected)
    })

    it('forgets in every tab what came before a reset, and keeps what comes after', async () => {
      const [first, second] = [await openTab({ kind }), await openTab({ kind })]
      await first.evaluate(() => store.at('x').set(4))
      await eventually(second, () => store.get().x).toBe(4)
      await second.evaluate(() => {
        app.history = createHistory(store)
        store.at('rows', 0, 'text').set('secret')
        app.transaction = store.at('entries').begin()
        app.transaction.draft.set('late', 'secret')
        return saved.flush()
      })
      await first.evaluate(() => saved.reset())
      await eventually(second, () => store.get().x).toBe(0)
      expect(await second.evaluate(() => app.history.undo())).toBe(false)
      await expect(second.evaluate(() => app.transaction.commit())).rejects.toThrow('has changed')

      await setAndFlush(second, 'y', 2)
      const summary = () => {
        const { x, y, rows, entries } = store.get()
        return [x, y, rows.get(0).text, entries.size, app.errors, app.conflicts]
      }
      for (const tab of [first, second, await openTab({ kind })]) {
        await eventually(tab, summary).toEqual([0, 2, '', 0, [], []])
      }
    })

    it("gives up another tab's unsaved edit at a reset, and reports it there", async () => {
      const [first, second] = [await openTab({ kind }), await openTab({ kind })]
      await setAndFlush(first, 'x', 4)
      await eventually(second, () => [store.get().x, saved.status.get()]).toEqual([4, 'saved'])
      await second.evaluate(() => {
        // Holds back the timer that would save this edit.
        const { setTimeout } = globalThis
        globalThis.setTimeout = (run) => setTimeout(run, 600_000)
        store.at('y').set(7)
        globalThis.setTimeout = setTimeout
      })
      await first.evaluate(() => saved.reset())
      const lost = () => [store.get().x, store.get().y, app.conflicts.map(({ lost }) => lost.y)]
      await eventually(second, lost).toEqual([0, 0, [7]])

      await setAndFlush(second, 'step', 1)
      const summary = () => [store.get().step, store.get().x, store.get().y, app.errors]
      for (const tab of [first, await openTab({ kind })]) {
        await eventually(tab, summary).toEqual([1, 0, 0, []])
      }
    })

    it('leaves a working store where storage is denied', async () => {
      const page = await openTab({ kind }, 'sandboxed')
      await expect(setAndFlush(page, 'x', 1)).rejects.toThrow('denied')
      expect(await page.evaluate(() => [store.get().x, saved.status.get(), app.errors])).toEqual([
        1,
        'error',
        ['storage-unavailable'],
      ])
    })
  })

  describe('IndexedDB', () => {
    const kind = 'IndexedDB'

    it('takes under 1 kB for one edit of 100,000 rows, also after a reload', async () => {
      const page = await openTab({ kind, rows: 100_000 })
      await eventually(page, () => app.sizes.length).toBe(1)
      for (const expected of [1, 2]) {
        const [count, sizes] = await page.evaluate(async () => {
          app.sizes.length = 0
          store.update((d) => void d.rows.get(77_777).a++)
          await saved.flush()
          return [store.get().rows.get(77_777).a, app.sizes]
        })
        expect([count, sizes.length]).toEqual([expected, 1])
        expect(sizes[0]).toBeLessThan(1000)
        await page.reload()
        await startIn(page, { kind, rows: 100_000 })
      }
    })

    it('migrates once when two tabs open together', async () => {
      const old = await openTab({ kind })
      await setAndFlush(old, 'x', 10)
      await old.close()
      const tabs = [await newPage(), await newPage()]
      await Promise.all(tabs.map((tab) => startIn(tab, { kind, version: 2 })))
      const [first, second] = await Promise.all(
        tabs.map((tab) => tab.evaluate(() => [store.get().x, app.migrated])),
      )
      expect([first[0], second[0], first[1] + second[1]]).toEqual([11, 11, 1])
    })

    it('loses nothing between tabs that have no Web Locks', async () => {
      await addInitScript(() => delete Navigator.prototype.locks)
      const tabs = [await openTab({ kind }), await openTab({ kind })]
      const work = async (key) => {
        for (let n = 0; n < 30; n++) {
          store.update((d) => {
            d[key]++
            d.rows.get(key === 'x' ? 0 : 1).text = String(n).padEnd(5000)
          })
          await saved.flush()
        }
      }
      await Promise.all([tabs[0].evaluate(work, 'x'), tabs[1].evaluate(work, 'y')])
      const third = await openTab({ kind })
      expect(
        await third.evaluate(() => [store.get().x, store.get().y, 'locks' in navigator]),
      ).toEqual([30, 30, false])
    })

    it('keeps two keys apart, and lets the database be deleted', async () => {
      const [first, second] = [await openTab({ kind }), await openTab({ kind, key: 'other' })]
      for (const n of [1, 2]) {
        await setAndFlush(first, 'x', n)
        await setAndFlush(second, 'y', n)
      }
      const third = await openTab({ kind })
      expect(await third.evaluate(() => [store.get().x, store.get().y])).toEqual([2, 0])
      await third.evaluate(
        () =>
          new Promise((resolve) => (indexedDB.deleteDatabase('varve').onsuccess = () => resolve())),
      )
      await setAndFlush(first, 'y', 3)
      expect(await (await openTab({ kind })).evaluate(() => store.get().y)).toBe(3)
    })
  })
})
