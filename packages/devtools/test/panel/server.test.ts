import { createStore } from 'varve'
import { mountDevtools } from 'varve/devtools'
import { expect, it, vi } from 'vitest'

it('does nothing on a server', () => {
  const store = createStore(0)
  const onCommit = vi.fn()
  mountDevtools({ ...store, onCommit })()
  expect(onCommit).not.toHaveBeenCalled()
})

it('refuses bad arguments', () => {
  expect(() => mountDevtools({})).toThrow(/takes a store or a cursor/)
  for (const limit of [0, -1, 1.5, NaN, '5']) {
    expect(() => mountDevtools(createStore(0), { limit })).toThrow(/limit must be a positive/)
  }
})
