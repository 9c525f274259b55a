import { createStore, toObservable } from 'varve'
import { expect, it, onTestFinished } from 'vitest'

it('tells a function or an observer of the present value and of each new one', () => {
  const store = createStore(1)
  const calls = []
  const observer = {
    seen: [],
    next(value) {
      this.seen.push(value)
    },
  }
  const subscription = toObservable(store).subscribe((...args) => calls.push(args))
  toObservable(store).subscribe(observer)
  store.set(2)
  subscription.unsubscribe()
  store.set(3)
  expect([calls, observer.seen]).toEqual([
    [[1], [2]],
    [1, 2, 3],
  ])
})

it('answers to Symbol.observable where a polyfill has added it', () => {
  Symbol.observable = Symbol('observable')
  onTestFinished(() => void delete Symbol.observable)
  const observable = toObservable(createStore(1))
  expect(observable[Symbol.observable]()).toBe(observable)
  expect(observable['@@observable']()).toBe(observable)
})

it('refuses what is no Readable, and what is no observer', () => {
  expect(() => toObservable({ n: 1 })).toThrow(/toObservable needs a store/)
  expect(() => toObservable(createStore(1)).subscribe()).toThrow(/must be a function/)
})
