import { firstValueFrom, from, take } from 'rxjs'
import { createStore, toObservable } from 'varve'
import { expect, it } from 'vitest'
import { countSubscriptions } from '../../../count-subscriptions'

it("gives RxJS's `from` the present value and each later one, until it has had enough", async () => {
  const subscriptions = countSubscriptions()
  const store = createStore({ n: 1 })
  const counts = from(toObservable(store.at('n')))
  const seen = []
  counts.pipe(take(3)).subscribe((n) => seen.push(n))
  for (const n of [2, 3, 4]) store.set({ n })
  expect([seen, await firstValueFrom(counts), subscriptions.live]).toEqual([[1, 2, 3], 4, 0])
})
