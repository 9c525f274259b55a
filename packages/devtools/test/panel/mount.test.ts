// @vitest-environment jsdom
import { createStore } from 'varve'
import { mountDevtools } from 'varve/devtools'
import { afterEach, beforeEach, expect, it, onTestFinished, vi } from 'vitest'

const find = (selector) =>
  document.querySelector('varve-devtools').shadowRoot.querySelector(selector)
const press = (label) => find(`[aria-label="${label}"]`).click()
const drawerHeight = () =>
  document.documentElement.style.getPropertyValue('--varve-devtools-height')

function mount(options?) {
  const store = createStore(0)
  const remove = mountDevtools(store, options)
  onTestFinished(remove)
  return { store, remove }
}

beforeEach(() => void vi.useFakeTimers())
afterEach(() => vi.useRealTimers())

it('draws nothing while closed, and once a frame while open', () => {
  const { store } = mount()
  for (let n = 1; n <= 100; n++) store.set(n)
  expect(vi.getTimerCount()).toBe(0)
  press('Open Varve devtools')
  vi.runAllTimers()
  for (let n = 101; n <= 200; n++) store.set(n)
  expect(vi.getTimerCount()).toBe(1)
  vi.runAllTimers()
  expect(find('.position').textContent).toBe('200 / 200')
})

it('shares one panel, which leaves no trace after the last remover', () => {
  const [first, second] = [mount({ name: 'cart' }), mount()]
  const names = () => [...find('select').options].map(({ text }) => text)
  expect(document.querySelectorAll('varve-devtools')).toHaveLength(1)
  expect([names(), drawerHeight()]).toEqual([['cart', 'Store 2'], '0px'])
  first.remove()
  first.remove()
  expect(names()).toEqual(['Store 1'])
  second.remove()
  expect([document.querySelector('varve-devtools'), drawerHeight()]).toEqual([null, ''])
  mount({ name: 'again', open: true })
  expect([names(), drawerHeight()]).toEqual([['again'], '340px'])
})

it('plays a branch from its start to its end', () => {
  const { store } = mount({ open: true })
  for (const n of [1, 2, 3]) store.set(n)
  const seen = []
  store.subscribe((n) => seen.push(n))
  press('Play')
  vi.runAllTimers()
  expect(seen).toEqual([0, 1, 2, 3])
  expect(find('[aria-label="Stop"]')).toBe(null)
})

it.each([
  ['an edit', ({ store }) => store.set(-1), -1],
  ['Stop', () => press('Stop'), 1],
  ['the remover', ({ remove }) => remove(), 1],
])('stops playing at %s', (_, interrupt, last) => {
  const mounted = mount({ open: true })
  for (const n of [1, 2, 3]) mounted.store.set(n)
  press('Play')
  vi.advanceTimersByTime(300)
  interrupt(mounted)
  vi.runAllTimers()
  expect(mounted.store.get()).toBe(last)
})

it('makes no step of a commit that the filter refuses, and says how many there were', () => {
  const { store } = mount({ open: true, filter: ({ state }) => state % 10 === 0 })
  for (let n = 1; n <= 23; n++) store.set(n)
  vi.runAllTimers()
  expect(find('.timeline .note').textContent).toBe('3 steps · 3 filtered since')
})

it('records a commit whose filter throws, and lets the write succeed', () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
  onTestFinished(() => logged.mockRestore())
  const { store } = mount({ open: true, filter: ({ args }) => args[0] })
  store.set(1)
  vi.runAllTimers()
  expect([store.get(), find('.position').textContent]).toEqual([1, '1 / 1'])
  expect(logged).toHaveBeenCalledExactlyOnceWith(expect.any(TypeError))
})

it('refuses a filter that is no function', () => {
  expect(() => mount({ filter: 'tick' })).toThrow(/filter must be a function .*, not "tick"/)
})
