import type { Cursor, Readable } from '@varve/core'
import {
  createBinding,
  createSelection,
  refuse,
  sourceOf,
  valueToRender,
  type Equals,
  type MaybeGetter,
  type Select,
  type Source,
} from '@varve/core/internal'
import { tick } from 'svelte'
import { readable, toStore, type Readable as SvelteReadable, type Writable } from 'svelte/store'
import { perSource } from './follow'
import { isHydrating } from './hydration'

const CALLER = 'toSvelteStore'

/**
 * A cursor as a writable Svelte store. `$form = …`, `$form.title = …` and `bind:` update it.
 *
 * @example const form = toSvelteStore(store.at('form'))
 */
export function toSvelteStore<T>(cursor: MaybeGetter<Cursor<T>>): Writable<T>
/**
 * Any `Readable`, or the selected part of one, as a read-only Svelte store.
 *
 * @example const size = toSvelteStore(store.at('todos'), (todos) => todos.size)
 */
export function toSvelteStore<T, S = T>(
  source: MaybeGetter<Readable<T>>,
  select?: (value: T) => S,
  equals?: (a: S, b: S) => boolean,
): SvelteReadable<S>
export function toSvelteStore(
  given: MaybeGetter<Source>,
  select?: Select,
  equals?: Equals,
): SvelteReadable<unknown> {
  const pick = createSelection(select, equals)
  const checks = new Set<() => void>()
  // Svelte follows `$form.title = …` with `set($form)`. Even in a batch, `$form` must be new by then.
  const afterWrite = () => checks.forEach((check) => check())
  const bindingFor = perSource(CALLER, (source) =>
    createBinding(CALLER, source, { afterWrite, isHydrating }),
  )

  function shown(source: Source, hydrating = false) {
    const value = pick(valueToRender(source, hydrating))
    return source.root && !select ? bindingFor(source).wrap(value) : value
  }

  const sources = typeof given === 'function' ? toStore(given) : readable(sourceOf(CALLER, given))

  function subscribe(run: (value: unknown) => void) {
    let source: Source
    let stop: (() => void) | undefined
    let last: { value: unknown } | undefined

    function tell(value: unknown) {
      if (last && Object.is(last.value, value)) return
      last = { value }
      run(value)
    }
    const check = () => void (checks.has(check) && tell(shown(source)))
    function onChange() {
      let value
      try {
        value = shown(source)
      } catch {
        // A selector may fail for a removed row. It is tried again once Svelte could drop that row.
        return void tick().then(check)
      }
      tell(value)
    }

    const stopSources = sources.subscribe((next) => {
      if (sourceOf(CALLER, next, source) === source) return
      source = next
      const hydrating = isHydrating()
      const first = shown(source, hydrating)
      stop?.()
      stop = source.subscribe(onChange)
      tell(first)
      if (hydrating) queueMicrotask(check)
    })
    checks.add(check)
    return () => {
      checks.delete(check)
      stopSources()
      stop?.()
    }
  }

  if (select) return { subscribe }
  function set(value: unknown) {
    const source = sourceOf(CALLER, given)
    const [seen, present] = [valueToRender(source, isHydrating()), source.get()]
    const binding = bindingFor(source)
    if (!Object.is(seen, present) && value !== binding.wrap(present)) {
      // Svelte gives an empty value its input's default, but the store has filled it by now.
      if (seen == null) return afterWrite()
      if (typeof seen === 'object') {
        refuse(
          `${CALLER}: while hydrating, $store is the initial state, and assigning it would overwrite newer data. Use its update function, or assign in onMount.`,
        )
      }
    }
    binding.set(value)
  }
  function update(change: Select) {
    const source = sourceOf(CALLER, given)
    const before = bindingFor(source).wrap(source.get())
    // A function that changes its argument and returns it has written already.
    const after = change(before)
    if (after !== before) bindingFor(source).set(after)
  }
  return { subscribe, set, update } as Writable<unknown>
}
