import { createStore } from 'varve'
import { presence } from 'varve/yjs'
import { expect, onTestFinished, test } from 'vitest'
import { applyAwarenessUpdate, Awareness, encodeAwarenessUpdate } from 'y-protocols/awareness'
import { docWithId, reported } from './clients'

function user(id, value, options = {}) {
  const [awareness, store, errors] = [new Awareness(docWithId(id)), createStore(value), []]
  onTestFinished(() => awareness.destroy())
  const others = presence(awareness, store, { onError: (error) => errors.push(error), ...options })
  return { awareness, store, errors, others }
}

const tell = ({ awareness }, to) =>
  applyAwarenessUpdate(to.awareness, encodeAwarenessUpdate(awareness, [awareness.clientID]), null)

test("gives the others' values, keeps their unchanged parts, and drops those who leave", () => {
  const [a, b] = [user(1, { open: 1, since: { at: new Date(5) } }), user(2, {})]
  tell(a, b)
  const { since } = b.others.get().get(1)
  a.store.at('open').set(2)
  tell(a, b)
  expect([...b.others.get()]).toEqual([[1, { open: 2, since: { at: new Date(5) } }]])
  expect(b.others.get().get(1).since).toBe(since)
  a.others.dispose()
  tell(a, b)
  expect(b.others.get().size).toBe(0)
})

test('passes over what is malformed or fails validate', async () => {
  const [a, b] = [user(1, { name: 5 }), user(2, {}, { validate: ({ name }) => name !== 5 })]
  tell(a, b)
  a.awareness.setLocalStateField('varve', { name: 'Web' })
  tell(a, b)
  expect([await reported(b), b.others.get().size]).toEqual([
    ['validation-failed', 'invalid-data'],
    0,
  ])
})

test('does not publish a devtools jump', () => {
  const [a, b] = [user(1, 'now'), user(2, '')]
  a.store.set('then', { origin: 'travel' })
  tell(a, b)
  expect(b.others.get().get(1)).toBe('now')
})
