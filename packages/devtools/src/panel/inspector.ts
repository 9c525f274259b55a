import { changesNode } from '../inspect/change-nodes'
import { groupNode, type OutlineNode } from '../inspect/outline'
import { countOf, messageOf } from '../inspect/preview'
import { stateNode, valueNode } from '../inspect/value-nodes'
import type { Step } from '../recording/recorder'
import { button, element, onKeys, setAttributes, setEnabled, setText } from './dom'
import type { Session, Tab } from './session'
import { labelOf } from './timeline'
import { createTree } from './tree'

const TABS: readonly Tab[] = ['Changes', 'State', 'Arguments']

/** A tab's tree, and what to say if it has no rows. */
interface Content {
  readonly root: OutlineNode
  readonly emptyText: string
}

function contentOf(step: Step, tab: Tab): Content {
  const nothing = (emptyText: string) => ({ root: groupNode([]), emptyText })
  try {
    if (tab === 'State') return { root: stateNode(step.state), emptyText: '' }
    if (tab === 'Arguments') {
      const nodes = (step.args ?? []).map((value, index) => valueNode(String(index), value))
      return { root: groupNode(nodes), emptyText: 'This step has no arguments.' }
    }
    if (step.parent === undefined) return nothing('The recording starts here. See the State tab.')
    return { root: changesNode(step.previous, step.state), emptyText: 'The contents are the same.' }
  } catch (error) {
    return nothing(`This cannot be shown. ${messageOf(error)}`)
  }
}

/** The changes, state and arguments of the selected step. Only the visible tab is worked out. */
export function createInspector(session: () => Session) {
  let tab: Tab = 'Changes'
  let shown: (Content & { step: Step; tab: Tab }) | undefined

  const views = TABS.map((name) => {
    const control = element('button', { type: 'button', role: 'tab', id: `tab-${name}` }, name)
    control.addEventListener('click', () => show(name))
    return { name, control, tree: createTree(name, name) }
  })
  const tabList = element('div', { role: 'tablist', 'aria-label': 'Step details' })
  tabList.append(...views.map(({ control }) => control))

  function show(name: Tab) {
    tab = name
    views[TABS.indexOf(name)]!.control.focus()
    session().onChange()
  }
  const showNeighbour = (distance: number) =>
    show(TABS.at((TABS.indexOf(tab) + distance) % TABS.length)!)
  onKeys(tabList, {
    ArrowRight: () => showNeighbour(1),
    ArrowLeft: () => showNeighbour(-1),
    Home: () => show(TABS[0]!),
    End: () => show(TABS.at(-1)!),
  })

  const title = element('span', { class: 'note title' })
  const follow = button('Follow the store', () => session().select(), 'Follow')
  const jump = button('Jump to this step', () => session().jump(session().selected), 'Jump')
  jump.className = 'primary'
  const empty = element('p', { class: 'empty' })
  const body = element('div', { role: 'tabpanel', id: 'details' }, empty)

  function render() {
    const { selected: step, recorder, following, openNodes } = session()
    if (shown?.step !== step || shown.tab !== tab) shown = { ...contentOf(step, tab), step, tab }
    const { root, emptyText } = shown
    const changes = tab === 'Changes' && root.size > 0 ? ` · ${countOf(root.size, 'change')}` : ''
    setText(title, `#${step.id} ${labelOf(step)}${changes}`)
    setEnabled(follow, !following)
    setEnabled(jump, recorder.has(step) && (step !== recorder.current || recorder.isBehind))
    setText(empty, emptyText)
    empty.hidden = root.size > 0
    setAttributes(body, { 'aria-labelledby': `tab-${tab}` })
    // A tree draws as many rows as it has room for, so the others must have given up theirs.
    for (const { name, tree } of views) tree.element.hidden = name !== tab
    for (const { name, control, tree } of views) {
      const isShown = name === tab
      setAttributes(control, {
        'aria-selected': isShown,
        'aria-controls': body.id,
        tabindex: isShown ? 0 : -1,
      })
      // A hidden tree lets go of its state, which the recording may have dropped.
      tree.render(isShown ? root : groupNode([]), openNodes[name])
    }
  }

  body.append(...views.map(({ tree }) => tree.element))
  const bar = element('div', { class: 'bar' }, tabList, title, follow, jump)
  return { element: element('div', { class: 'inspector' }, bar, body), render }
}
