import { webStorage } from 'varve/persist'
import { beforeEach, describe, expect, it, vi } from 'vitest'
import { codes, loadTab, memoryArea, reload, stubPage } from './support'

/** A tab with an edit that is being flushed to a `localStorage` which says that it is full. */
async function refusedTab(entries = {}) {
  const area = Object.defineProperties(memoryArea(entries), {
    length: { get: () => area.items.size },
    key: { value: (index) => [...area.items.keys()][index] },
  })
  const storage = webStorage(area)
  const tab = await loadTab(storage, { n: 0 })
  area.full = true
  tab.store.set({ n: 1 })
  const outcome = vi.fn()
  tab.flush().then(outcome, (error) => outcome(error.message))
  await vi.advanceTimersByTimeAsync(0)
  return { area, storage, tab, outcome }
}

describe('a quota error from web storage', () => {
  beforeEach(() => {
    vi.useFakeTimers()
    return () => void vi.useRealTimers()
  })

  it('is waited out in silence if there is room', async () => {
    const { area, storage, tab, outcome } = await refusedTab()
    await vi.advanceTimersByTimeAsync(2000)
    expect([outcome.mock.calls, tab.status.get()]).toEqual([[], 'saving'])
    area.full = false
    await vi.advanceTimersByTimeAsync(100)
    expect([outcome.mock.calls, tab.status.get(), codes(tab)]).toEqual([[[undefined]], 'saved', []])
    expect(await reload(storage, null)).toEqual({ n: 1 })
  })

  it('is reported if it lasts', async () => {
    const { tab, outcome } = await refusedTab()
    await vi.advanceTimersByTimeAsync(3100)
    expect(outcome).toHaveBeenCalledWith(expect.stringContaining('over its quota'))
    expect([tab.status.get(), codes(tab)]).toEqual(['error', ['storage-failed']])
  })

  it('is reported at once if the storage holds much', async () => {
    const { outcome } = await refusedTab({ other: 'x'.repeat(2_000_000) })
    expect(outcome).toHaveBeenCalledWith(expect.stringContaining('over its quota'))
  })

  it('does not keep a closing page from saving', async () => {
    const fire = stubPage()
    const { area } = await refusedTab()
    area.full = false
    fire('pagehide')
    expect(area.items.get('app')).toContain('"n":1')
  })
})
