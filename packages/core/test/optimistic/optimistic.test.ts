import fc from 'fast-check'
import {
  createHistory,
  createOptimistic,
  createStore,
  ImmutableMap,
  ImmutableVector,
  view,
} from 'varve'
import { describe, expect, it, vi } from 'vitest'
import { cases } from '../../../../test/long-run'

const post = (id, fields = {}) => ({ id, title: id, likes: 0, ...fields })
const find = (rows, id) => [...rows.values()].find((row) => row.id === id)

function setUp(wrap = (rows) => ImmutableVector.from(rows)) {
  const store = createStore({ posts: wrap([post('a'), post('b')]), zoom: 1 })
  const conflicts = []
  const server = createOptimistic(store.at('posts'), { onConflict: (c) => conflicts.push(c) })
  /** Starts an edit, whose answer the test gives. */
  function start(recipe, label?) {
    let answer
    const sent = new Promise((resolve, reject) => (answer = { resolve, reject }))
    const done = server.mutate(recipe, () => sent, label)
    return {
      accept: () => (answer.resolve(), done),
      refuse: () => (answer.reject(new Error('refused')), expect(done).rejects.toThrow('refused')),
    }
  }
  const rows = () => [...store.get().posts.values()]
  return { store, server, conflicts, start, rows }
}

const like = (id) => (rows) => void find(rows, id).likes++
const rename = (id, title) => (rows) => void (find(rows, id).title = title)

describe('an optimistic edit', () => {
  it('shows at once, is counted while it waits, and gives the answer of send', async () => {
    const { server, rows } = setUp()
    const counts = []
    server.pending.subscribe((count) => counts.push(count))
    const done = server.mutate(like('a'), async () => 'answer')
    expect(rows()[0].likes).toBe(1)
    expect([await done, rows()[0].likes, counts]).toEqual(['answer', 1, [1, 0]])
  })

  it('leaves when it is refused, and so does one whose send throws', async () => {
    const { store, server, start } = setUp()
    const before = store.get().posts
    await start(like('a')).refuse()
    const broken = server.mutate(like('b'), () => {
      throw new Error('offline')
    })
    await expect(broken).rejects.toThrow('offline')
    expect(store.get().posts).toEqual(before)
    expect(server.pending.get()).toBe(0)
  })

  it('is not sent if its recipe throws', () => {
    const { server } = setUp()
    const send = vi.fn()
    expect(() => server.mutate(like('missing'), send)).toThrow(TypeError)
    expect([send.mock.calls, server.pending.get()]).toEqual([[], 0])
  })

  it('takes only its own part out of a count that others add to', async () => {
    const { start, rows } = setUp()
    const [first, second, third] = [start(like('a')), start(like('a')), start(like('a'))]
    await second.accept()
    await first.refuse()
    expect(rows()[0].likes).toBe(2)
    await third.refuse()
    expect(rows()[0].likes).toBe(1)
  })

  it('stays when an earlier edit that wrote the same value is refused', async () => {
    const { start, rows } = setUp()
    const [first, second] = [start(rename('a', 'same')), start(rename('a', 'same'))]
    await first.refuse()
    expect(rows()[0].title).toBe('same')
    await second.refuse()
    expect(rows()[0].title).toBe('a')
  })

  it('leaves ordinary writes in place when it is refused', async () => {
    const { store, start, rows } = setUp()
    const edit = start(like('a'))
    store.at('posts', 0, 'title').set('typed')
    store.at('posts').update((posts) => void posts.unshift(post('c')))
    await edit.refuse()
    expect(rows()).toEqual([post('c'), post('a', { title: 'typed' }), post('b')])
  })

  it('takes a later edit of its new row along, and reports that', async () => {
    const { start, rows, conflicts } = setUp()
    const add = start((posts) => void posts.push(post('c')))
    start(rename('c', 'renamed'))
    await add.refuse()
    expect(rows()).toEqual([post('a'), post('b')])
    expect(conflicts.map(({ lost }) => lost)).toEqual([post('c', { title: 'renamed' })])
  })

  it('reports a field that another tab wrote over it, when it is refused', async () => {
    const { store, start, conflicts } = setUp()
    const edit = start(like('a'))
    store.at('posts', 0, 'likes').set(2, { origin: 'external' })
    await edit.refuse()
    expect(conflicts).toEqual([{ path: [0, 'likes'], kept: 2, lost: 0 }])
  })

  it('is refused clearly where it cannot work', () => {
    const { store, server } = setUp()
    expect(() => createOptimistic({})).toThrow('takes a store or a cursor')
    expect(() => server.mutate(like('a'), Promise.resolve())).toThrow('a function that sends')
    expect(() => store.update(() => server.receive([]))).toThrow('inside a recipe')
    server.dispose()
    expect(() => server.receive([])).toThrow('after dispose')
  })
})

describe('a refetch', () => {
  it('goes under a pending edit, which stays on its row', async () => {
    const { server, start, rows } = setUp()
    const edit = start((posts) => void (posts.get(0).title = 'mine'))
    server.receive([post('c'), post('b'), post('a', { likes: 4 })])
    expect(rows()).toEqual([post('c'), post('b'), post('a', { title: 'mine', likes: 4 })])
    await edit.refuse()
    expect(rows()).toEqual([post('c'), post('b'), post('a', { likes: 4 })])
  })

  it('makes a pending count go on from the new value, on the row that was meant', () => {
    const { server, start, rows } = setUp()
    start((posts) => void posts.get(0).likes++)
    server.receive([post('b'), post('a', { likes: 10 })])
    expect(rows()).toEqual([post('b'), post('a', { likes: 11 })])
  })

  it('does not double an edit that it holds already', () => {
    const { server, start, rows } = setUp()
    start((posts) => void posts.push(post('c')))
    start(like('a'))
    const fresh = [post('a', { likes: 1 }), post('b'), post('c', { author: 'u1' })]
    server.receive(fresh)
    expect(rows()).toEqual(fresh)
  })

  it('does not put an older edit back over a newer one that was accepted', async () => {
    const { server, start, rows } = setUp()
    const older = start((posts) => void (rename('a', 'old')(posts), like('b')(posts)))
    await start(rename('a', 'new')).accept()
    server.receive([post('a', { title: 'new' }), post('b')])
    await older.accept()
    expect(rows()).toEqual([post('a', { title: 'new' }), post('b', { likes: 1 })])
  })

  it('in another tab does not wipe a pending edit', async () => {
    const { store, start, rows } = setUp()
    const [add, edit] = [start((posts) => void posts.push(post('c'))), start(like('a'))]
    const fetched = [post('a'), post('b', { likes: 7 })]
    store.at('posts').set(ImmutableVector.from(fetched), { origin: 'external' })
    expect(rows()).toEqual([post('a', { likes: 1 }), fetched[1], post('c')])
    await add.accept()
    await edit.refuse()
    expect(rows()).toEqual([...fetched, post('c')])
  })

  it.each([
    [Promise.resolve([]), 'a promise'],
    [new Response('[]'), 'a response'],
    [undefined, 'undefined'],
  ])('is refused if it is no data yet', (fresh, fault) => {
    const { server, rows } = setUp()
    expect(() => server.receive(fresh)).toThrow(`receive: the fresh data is ${fault}`)
    expect(rows()).toHaveLength(2)
  })

  it('keeps the id and the time that a recipe made', () => {
    const { server, start, rows } = setUp()
    let clock = 0
    start((posts) => {
      Object.assign(posts.get(0), { likes: posts.get(0).likes + 1, time: ++clock })
      posts.push(post(`new${clock}`))
    })
    server.receive([post('a', { likes: 5 }), post('b')])
    expect(rows()).toEqual([post('a', { likes: 6, time: 1 }), post('b'), post('new1')])
  })

  it('reports once that the row of a pending edit is gone', () => {
    const { server, start, rows, conflicts } = setUp()
    start(like('a'))
    server.receive([post('b')])
    server.receive([post('b')])
    expect(rows()).toEqual([post('b')])
    expect(conflicts.map(({ lost }) => lost)).toEqual([post('a', { likes: 1 })])
  })

  it('wakes nobody if it brings nothing new', () => {
    const { store, server, start } = setUp()
    start(like('a'))
    const [listener, test] = [vi.fn(), vi.fn((row) => row.likes > 0)]
    view(store.at('posts')).filter(test).subscribe(listener)
    store.onCommit(listener)
    test.mockClear()
    server.receive([post('a'), post('b')])
    expect([listener.mock.calls, test.mock.calls]).toEqual([[], []])
  })

  it('changes nothing if it is refused', async () => {
    const { server, start, rows } = setUp((posts) => ImmutableMap.keyBy(posts, (row) => row.id))
    const edit = start(like('a'))
    expect(() => server.receive([post('x'), post('x')])).toThrow('repeats the id')
    await edit.refuse()
    expect(rows()).toEqual([post('a'), post('b')])
  })
})

describe('beside a history', () => {
  it('an accepted edit is a step, and a refetch is none', async () => {
    const { store, server, start, rows } = setUp()
    const history = createHistory(store)
    await start(rename('a', 'new'), 'rename').accept()
    server.receive([post('a', { title: 'new', likes: 3 }), post('b')])
    expect(history.get().entries.map(({ label }) => label)).toEqual([undefined, 'rename'])
    history.undo()
    expect(rows()[0]).toEqual(post('a', { likes: 3 }))
  })

  it('a refused edit leaves the steps, and no move brings it back', async () => {
    const { store, start, rows } = setUp()
    const history = createHistory(store)
    const refused = start(rename('a', 'bad'), 'bad')
    await start(rename('b', 'good'), 'good').accept()
    store.at('zoom').set(2, 'zoom')
    await refused.refuse()
    expect(history.get().entries.map(({ label }) => label)).toEqual([undefined, 'good', 'zoom'])
    const seen = []
    store.subscribe(() =>
      seen.push(
        rows()
          .map(({ title }) => title)
          .join(),
      ),
    )
    while (history.undo());
    while (history.redo());
    expect(seen).toEqual(['a,good', 'a,b', 'a,good', 'a,good'])
  })

  it('an edit that was undone and then refused cannot be redone', async () => {
    const { store, start, rows } = setUp()
    const history = createHistory(store)
    const edit = start(like('a'))
    history.undo()
    await edit.refuse()
    expect([history.redo(), rows()[0].likes]).toEqual([false, 0])
  })

  it('an edit that was undone stays undone under a refetch', () => {
    const { store, server, start, rows } = setUp()
    const history = createHistory(store)
    start(rename('a', 'mine'))
    history.undo()
    server.receive([post('a'), post('b', { likes: 1 })])
    expect(rows()).toEqual([post('a'), post('b', { likes: 1 })])
  })

  it('counts that were undone and redone are kept apart under a refetch', async () => {
    const { store, server, start, rows } = setUp()
    const history = createHistory(store)
    const [first] = [start(like('a')), start(like('a'))]
    history.undo()
    history.undo()
    history.redo()
    server.receive([post('a', { likes: 10 }), post('b')])
    expect(rows()[0].likes).toBe(11)
    await first.refuse()
    expect(rows()[0].likes).toBe(10)
  })

  it('a later edit of the same field can be undone after the first is refused', async () => {
    const { store, start, rows } = setUp()
    const history = createHistory(store)
    const [first, second] = [start(rename('a', 'bad')), start(rename('a', 'good'))]
    await first.refuse()
    await second.accept()
    expect([history.undo(), rows()[0].title, history.get().canUndo]).toEqual([true, 'a', false])
    expect([history.redo(), rows()[0].title]).toEqual([true, 'good'])
  })

  it('a later count can be undone and redone after the first is refused', async () => {
    const { store, start, rows } = setUp()
    const history = createHistory(store)
    const [first, second] = [start(like('a')), start(like('a'))]
    await first.refuse()
    await second.accept()
    expect([history.undo(), rows()[0].likes]).toEqual([true, 0])
    expect([history.redo(), rows()[0].likes]).toEqual([true, 1])
  })

  it('a refused edit leaves the rest of its group', async () => {
    const { store, start, rows } = setUp()
    const history = createHistory(store)
    const end = history.group()
    const edit = start(like('a'))
    store.at('zoom').set(2)
    end()
    await edit.refuse()
    history.undo()
    history.redo()
    expect([store.get().zoom, rows()[0].likes]).toEqual([2, 0])
  })
})

describe.each([
  ['an array', (rows) => rows],
  ['a vector', (rows) => ImmutableVector.from(rows)],
])('random edits of %s, answered in any order between refetches', (_, wrap) => {
  const actions = fc.array(
    fc.tuple(
      fc.constantFrom('like', 'rename', 'add', 'remove', 'accept', 'refuse', 'fetch', 'other'),
      fc.nat(),
    ),
    { maxLength: 25, size: 'max' },
  )
  const byId = (rows) => rows.toSorted((a, b) => a.id.localeCompare(b.id))

  it('show the last fetch with the edits that were not refused', async () => {
    const property = fc.asyncProperty(actions, async (list) => {
      const { server, start, rows } = setUp(wrap)
      const database = [post('a'), post('b')]
      let fetched = structuredClone(database)
      let edits = []
      for (const [step, [kind, n]] of list.entries()) {
        const id = rows()[n % rows().length]?.id
        const ifThere = (recipe) => (posts) => void (find(posts, id) && recipe(posts))
        const recipe = {
          like: ifThere(like(id)),
          rename: ifThere(rename(id, `title${step}`)),
          add: (posts) => void posts.push(post(`new${step}`)),
          remove: ifThere((posts) =>
            posts.splice(
              posts.findIndex((row) => row.id === id),
              1,
            ),
          ),
        }[kind]
        const waiting = edits.filter(({ isAnswered }) => !isAnswered)
        const edit = waiting[n % waiting.length]
        if (recipe)
          edits.push({
            recipe,
            needs: kind !== 'add' && id,
            renames: kind === 'rename' && id,
            ...start(recipe),
          })
        else if (kind === 'other') {
          database.reverse()
          if (database.length) database[n % database.length].likes += 100
        } else if (kind === 'fetch') {
          server.receive(structuredClone((fetched = structuredClone(database))))
          for (const [at, { isAnswered, renames }] of edits.entries()) {
            if (!isAnswered || !renames) continue
            for (const older of edits.slice(0, at)) older.isOutdated ||= older.renames === renames
          }
          edits = waiting
        } else if (edit && (kind === 'refuse' || !edit.needs || find(database, edit.needs))) {
          edit.isAnswered = true
          if (kind === 'accept') edit.recipe(database)
          else edits.splice(edits.indexOf(edit), 1)
          await edit[kind]()
        }
        const expected = structuredClone(fetched)
        for (const { recipe, isOutdated } of edits) if (!isOutdated) recipe(expected)
        expect(byId(rows())).toEqual(byId(expected))
      }
    })
    await fc.assert(property, { seed: 4, numRuns: cases(300) })
  })
})
