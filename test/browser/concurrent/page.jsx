// Small apps for the tests of varve/concurrent. `start(name, hook)` mounts one with either hook, so
// that a test can also show what the plain one does.
import {
  Activity,
  memo,
  startTransition,
  StrictMode,
  Suspense,
  use,
  useDeferredValue,
  useOptimistic,
  useState,
  useTransition,
  ViewTransition,
} from 'react'
import { flushSync } from 'react-dom'
import { createRoot, hydrateRoot } from 'react-dom/client'
import { renderToString } from 'react-dom/server'
import { createStore, derive, ImmutableVector } from 'varve'
import { ConcurrentStore, useStore as useConcurrentStore } from 'varve/concurrent'
import { useStore as usePlainStore } from 'varve/react'

let useStore = useConcurrentStore
const store = createStore({ count: 1, tab: 'home', todos: ImmutableVector.of('old') })
const other = createStore({ count: 10 })
const count = store.at('count')
const sum = derive([count, other.at('count')], (a, b) => a + b)
const increment = () => store.update((draft) => void draft.count++)
const double = () => store.update((draft) => void (draft.count *= 2))

let open
const opened = new Promise((resolve) => (open = resolve))
/** What the page showed after each change to it, as seen before the browser could paint. */
const seen = []
/** What has happened, in order. */
const events = []

const Button = ({ name, run }) => <button onClick={() => run()}>{name}</button>
const Count = memo(({ source = count }) => <output>{useStore(source)}</output>)

function useSlowly(value) {
  events.push('render')
  for (const end = performance.now() + 8; performance.now() < end;);
  return <output>{value}</output>
}
const Slow = memo(() => useSlowly(useStore(count)))
const SlowDeferred = memo(() => useSlowly(useDeferredValue(useStore(count))))
const fifty = (Reader) => Array.from({ length: 50 }, (_, key) => <Reader key={key} />)

/** Holds back the transition that calls `hold`, until `open` is called. */
let hold
function Gate() {
  const [isHeld, setHeld] = useState(false)
  hold = () => setHeld(true)
  if (isHeld) use(opened)
}
const held = (run) => () => startTransition(() => (run(), hold()))

function Counters({ Reader = Slow, isShownAtFirst = true }) {
  const [isShown, setShown] = useState(isShownAtFirst)
  const isShownLater = useDeferredValue(isShown)
  const [clicks, setClicks] = useState(0)
  return (
    <>
      <Button name="transition" run={() => startTransition(increment)} />
      <Button
        name="show"
        run={() => (Reader === Slow ? startTransition : flushSync)(() => setShown(true))}
      />
      <Button name="click" run={() => setClicks(clicks + 1)} />
      <b ref={() => void (clicks && events.push('clicked'))} />
      {(Reader === Slow ? isShown : isShownLater) && fifty(Reader)}
    </>
  )
}

function Branching({ children = <Count /> }) {
  return (
    <>
      <Button name="add" run={held(() => (increment(), increment()))} />
      <Button name="double" run={double} />
      <Gate />
      {children}
    </>
  )
}

function Tab() {
  const tab = useStore(store.at('tab'))
  if (tab !== 'home') use(opened)
  return <output>{tab}</output>
}

function Tabs() {
  const [isPending, start] = useTransition()
  return (
    <>
      <Button name="go" run={() => start(() => store.at('tab').set('news'))} />
      {isPending && <output>pending</output>}
      <Suspense fallback={<output>fallback</output>}>
        <Tab />
      </Suspense>
    </>
  )
}

function Animated() {
  return (
    <>
      <Button name="go" run={() => startTransition(increment)} />
      <ViewTransition onUpdate={() => void events.push('animated')}>
        <div>
          <Count />
        </div>
      </ViewTransition>
    </>
  )
}

function Optimistic() {
  const todos = useStore(store.at('todos'))
  const [shown, show] = useOptimistic(todos, (list, todo) => [...list, `${todo}?`])
  async function add() {
    show('new')
    await Promise.resolve()
    startTransition(() => store.update((draft) => void draft.todos.push('new')))
    await opened
  }
  return (
    <>
      <Button name="add" run={() => startTransition(add)} />
      <output>{[...shown].join()}</output>
    </>
  )
}

function Hidden() {
  const [mode, setMode] = useState('hidden')
  return (
    <Branching>
      <Button name="reveal" run={() => setMode('visible')} />
      <Count />
      <Activity mode={mode}>
        <Count />
      </Activity>
    </Branching>
  )
}

const TwoStores = () => (
  <ConcurrentStore store={other}>
    <Button name="both" run={held(() => (increment(), other.at('count').set(20)))} />
    <Branching>
      <Count />
      <Count source={other.at('count')} />
      <Count source={sum} />
    </Branching>
  </ConcurrentStore>
)

const provide = (app) => <ConcurrentStore store={store}>{app}</ConcurrentStore>
const addContainer = () => document.body.appendChild(document.createElement('div'))
const mount = (element) => flushSync(() => createRoot(addContainer()).render(element))

const apps = {
  update: () => mount(provide(<Counters />)),
  mount: () => mount(provide(<Counters isShownAtFirst={false} />)),
  deferredUpdate: () => mount(provide(<Counters Reader={SlowDeferred} />)),
  deferredMount: () => mount(provide(<Counters Reader={SlowDeferred} isShownAtFirst={false} />)),
  branching: () => mount(provide(<Branching />)),
  strict: () => mount(<StrictMode>{provide(<Branching />)}</StrictMode>),
  suspense: () => mount(provide(<Tabs />)),
  animated: () => mount(provide(<Animated />)),
  optimistic: () => mount(provide(<Optimistic />)),
  activity: () => mount(provide(<Hidden />)),
  twoStores: () => mount(provide(<TwoStores />)),
  twoRoots: () => [<Branching />, <Count />].forEach((app) => mount(provide(app))),
  hydration() {
    const container = addContainer()
    const element = provide(
      <Branching>
        <Count />
        <Suspense>
          <Count />
        </Suspense>
      </Branching>,
    )
    container.innerHTML = renderToString(element)
    const fromServer = [...container.querySelectorAll('output')]
    window.keepsServerNodes = () => fromServer.every((node) => node.isConnected)
    count.set(5)
    hydrateRoot(container, element)
  },
}

const screen = () =>
  [...document.querySelectorAll('output')]
    .filter((node) => node.style.display !== 'none')
    .map((node) => node.textContent)
    .join(' ')

function start(name, hook) {
  if (hook === 'plain') useStore = usePlainStore
  apps[name]()
  events.length = 0
  const record = () => seen.at(-1) !== screen() && seen.push(screen())
  record()
  const everything = { subtree: true, childList: true, characterData: true, attributes: true }
  new MutationObserver(record).observe(document.body, everything)
}

const press = (name) =>
  [...document.querySelectorAll('button')].find((node) => node.textContent === name).click()

/** Resolves between two slices of a render, once this many slow readers have rendered. */
async function afterRenders(renders) {
  while (events.length < renders) await new Promise((resolve) => setTimeout(resolve))
}

Object.assign(window, {
  app: {
    start,
    store,
    seen,
    events,
    screen,
    open,
    press,
    afterRenders,
    increment,
    startTransition,
  },
})
