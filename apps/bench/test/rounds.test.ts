import { expect, it } from 'vitest'
import { compete } from '../src/runner'

it('alternates the order, and takes the best round of each', async () => {
  const values = { varve: [3, 90, 1], immer: [7, 5, 6] }
  const order = []
  const outcomes = await compete(['varve', 'immer'], 3, async (name) => {
    order.push(name)
    return { value: values[name].shift(), hash: 'same' }
  })
  expect(order).toEqual(['varve', 'immer', 'immer', 'varve', 'varve', 'immer'])
  expect(outcomes).toMatchObject({ varve: { value: 1 }, immer: { value: 5 } })
})

it('fails when a result differs', async () => {
  const run = async (name) => ({ value: 1, hash: name === 'list' ? 'other' : 'same' })
  await expect(compete(['varve', 'immer', 'list'], 1, run)).rejects.toThrow(
    'The result of list differs from that of Varve.',
  )
})

it('does not compare a contender that cannot do the work', async () => {
  const run = async (name) => ({ value: name === 'varve' ? 1 : null, hash: name, note: 'full' })
  const { zustand } = await compete(['varve', 'zustand'], 1, run)
  expect(zustand).toMatchObject({ value: null, note: 'full' })
})
