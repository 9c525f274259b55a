import { immerable } from 'immer'
import { ImmutableMap, ImmutableSet, SortedSet } from 'varve'
import { describe, expect, it } from 'vitest'
import { codes, edit, loadTab, makeRows, reload, seed, storages } from './support'

const ignore = () => {}

describe.each(storages)('values in %s', (_, makeStorage) => {
  it('brings back blobs, files, errors and bytes', async () => {
    const storage = await seed(makeStorage(), { n: 0 })
    const bytes = Uint8Array.from({ length: 600_000 }, (_, at) => at * 7)
    const others = [new RangeError('far'), /a/g, new URL('urn:a'), new Uint8Array([1])]
    const tab = await loadTab(storage, null)
    await edit(
      tab,
      (d) => void (d.file = new File(['é'], 'a.txt', { type: 'text/plain', lastModified: 5 })),
      (d) => void Object.assign(d, { blob: new Blob([bytes]), empty: new Blob([]), others }),
    )
    const { file, blob, empty, ...rest } = await reload(storage, null)
    expect([file.name, file.type, file.lastModified, await file.text()]).toEqual([
      'a.txt',
      'text/plain',
      5,
      'é',
    ])
    expect([blob instanceof File, Buffer.from(await blob.arrayBuffer()).equals(bytes)]).toEqual([
      false,
      true,
    ])
    expect([empty.size, rest, tab.errors]).toEqual([0, { n: 0, others }, []])
  })

  it.each([
    ['a key', (value) => ({ value }), (state) => state.value],
    ['a row with no id', (value) => ({ rows: [{ value }, {}] }), (state) => state.rows[0].value],
  ])('saves bytes and a URL in %s, changed in place and set as copies', async (_, wrap, unwrap) => {
    const start = wrap({ bytes: new Uint8Array(2), url: new URL('urn:a') })
    const storage = await seed(makeStorage(), { part: start, n: 0 })
    const [tab, other] = [await loadTab(storage, null), await loadTab(storage, null)]
    for (const round of [1, 2]) {
      const { bytes, url } = unwrap(tab.store.get().part)
      bytes[0] = round
      url.hash = `${round}`
      tab.store.at('part').set(wrap({ bytes: bytes.slice(), url: new URL(url) }))
      // The second time, another tab saves first.
      if (round === 2) await edit(other, (d) => void d.n++)
      await tab.flush()
      const loaded = unwrap((await reload(storage, null)).part)
      expect([[...loaded.bytes], loaded.url.href]).toEqual([[round, 0], `urn:a#${round}`])
    }
  })

  it("keeps a blob's identity across another tab's save", async () => {
    const storage = await seed(makeStorage(), { blob: new Blob(['a']), n: 0 })
    const [a, b] = [await loadTab(storage, null), await loadTab(storage, null)]
    const { blob } = b.store.get()
    await edit(a, (d) => void d.n++)
    await b.flush()
    expect([b.store.get().n, b.store.get().blob === blob]).toEqual([1, true])
  })

  it('reports a file that can no longer be read', async () => {
    const storage = makeStorage()
    const gone = Object.assign(new File(['a'], 'gone'), {
      slice: () => ({ arrayBuffer: () => Promise.reject(new Error()) }),
    })
    const tab = await loadTab(storage, {})
    await expect(edit(tab, (d) => void Object.assign(d, { gone, n: 1 }))).rejects.toThrow(
      'state.gone',
    )
    expect(await reload(storage, null)).toEqual({ n: 1 })
  })

  it('goes on saving beside, into and over what it left out, and reports each path once', async () => {
    class Unlisted {
      [immerable] = true
      n = 0
    }
    const storage = await seed(makeStorage(), { n: 0 })
    const tab = await loadTab(storage, null)
    const odd = {
      run: ignore,
      instance: new Unlisted(),
      ranked: SortedSet.from([1], (a, b) => b - a),
      members: ImmutableSet.of(1, ignore, () => {}),
      byKey: ImmutableMap.from([
        [ignore, 1],
        ['k', ignore],
      ]),
    }
    await expect(edit(tab, (d) => void Object.assign(d, odd))).rejects.toThrow(
      'state.run, state.instance',
    )
    await edit(
      tab,
      (d) => void (d.instance.n++, d.ranked.add(2), d.n++),
      (d) => void (d.members.delete(ignore).add(2), d.byKey.delete(ignore).set('k', 5)),
      (d) => void (d.run = 'plain'),
      (d) => void delete d.ranked,
    )
    expect(await reload(storage, null)).toStrictEqual({
      n: 1,
      run: 'plain',
      instance: undefined,
      members: ImmutableSet.of(1, 2),
      byKey: ImmutableMap.from([['k', 5]]),
    })
    expect([codes(tab), tab.status.get()]).toEqual([['unserializable'], 'saved'])
  })

  it("keeps its own unstorable values through a load and another tab's saves", async () => {
    const storage = makeStorage()
    const open = () => loadTab(storage, { act: ignore, rows: [{ id: 1 }], text: '' })
    const a = await open()
    await edit(a, (d) => void (d.rows[0].cancel = ignore)).catch(ignore)
    const b = await open()
    expect(b.store.get()).toEqual({ act: ignore, rows: [{ id: 1 }], text: '' })
    await edit(b, (d) => void (d.rows.unshift({ id: 0 }), (d.text = 'x'.repeat(40_000)))).catch(
      ignore,
    )
    await a.flush()
    expect(a.store.get()).toMatchObject({
      act: ignore,
      rows: [{ id: 0 }, { id: 1, cancel: ignore }],
    })
  })

  it('names the path in a large state too', async () => {
    const tab = await loadTab(makeStorage(), {})
    const rows = makeRows(40_000).with(35_000, { run: ignore })
    await expect(edit(tab, (d) => void (d.rows = rows))).rejects.toThrow('state.rows[35000].run')
  })
})
