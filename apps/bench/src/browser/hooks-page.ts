// Runs in the page. The list is in no document, so that layout does not hide what the hooks cost.
import { createContext, createElement, memo, useContext, type ReactNode } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { createStore, ImmutableVector } from 'varve'
import { ConcurrentStore, useStore as useConcurrentStore } from 'varve/concurrent'
import { useStore as usePlainStore } from 'varve/react'
import { median } from '../statistics'
import type { Reading } from '../types'

export interface HooksJob {
  /** With `context`, each row reads a context besides the plain hook, as the concurrent one must. */
  readonly hook: 'plain' | 'context' | 'concurrent'
  readonly task: 'edit' | 'mount'
  readonly size: number
}

const SAMPLES = 30
const EDITS_PER_SAMPLE = 50

/** Lets React do what it has put off, which is part of the cost. */
const nextTask = () =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel()
    port1.onmessage = resolve
    port2.postMessage(0)
  })

function createList({ hook, size }: HooksJob) {
  const useStore = hook === 'concurrent' ? useConcurrentStore : usePlainStore
  const Theme = createContext('')
  const rows = Array.from({ length: size }, (_, id) => ({ id, score: 0 }))
  const store = createStore({ rows: ImmutableVector.from(rows) })
  let renders = 0
  const Row = memo(function Row({ index }: { index: number }) {
    renders++
    if (hook === 'context') useContext(Theme)
    return createElement('li', null, useStore(store.at('rows', index))!.score)
  })
  function List(): ReactNode {
    const length = useStore(store, (state) => state.rows.size)
    return Array.from({ length }, (_, index) => createElement(Row, { key: index, index }))
  }
  const list = createElement(List)
  const Provider = ConcurrentStore<ReturnType<typeof store.get>>
  const element = {
    plain: list,
    context: createElement(Theme, { value: 'dark' }, list),
    concurrent: createElement(Provider, { store }, list),
  }[hook]
  return {
    renders: () => renders,
    edit: (index: number) => store.update(({ rows }) => void rows.get(index)!.score++),
    mount() {
      const root = createRoot(document.createElement('ul'))
      flushSync(() => root.render(element))
      return root
    },
  }
}

export async function measureHooks(job: HooksJob): Promise<Reading> {
  const list = createList(job)
  const edits = job.task === 'edit' ? EDITS_PER_SAMPLE : 0
  const samples: number[] = []
  const kept = edits ? list.mount() : undefined
  for (let sample = 0; sample < SAMPLES; sample++) {
    await nextTask()
    const start = performance.now()
    const mounted = kept ? undefined : list.mount()
    for (let edit = 0; edit < edits; edit++) {
      flushSync(() => list.edit(((sample * edits + edit) * 7919) % job.size))
      await nextTask()
    }
    samples.push((performance.now() - start) / (edits || 1))
    mounted?.unmount()
  }
  kept?.unmount()
  const expected = edits ? job.size + SAMPLES * edits : job.size * SAMPLES
  if (list.renders() !== expected) throw new Error(`${list.renders()} renders, not ${expected}.`)
  // The first third is warm-up.
  return { value: median(samples.slice(SAMPLES / 3)) * 1e6, result: expected }
}
