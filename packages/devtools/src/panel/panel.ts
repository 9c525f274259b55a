import { button, element, icon, onKeys, setAttributes } from './dom'
import { createInspector } from './inspector'
import { createRecordingControls } from './recording-controls'
import { createResizer } from './resizer'
import type { Session } from './session'
import { addStyles } from './styles'
import { createTimeline } from './timeline'
import { createTransport } from './transport'

/** Set on the page's root element, so that an app can keep clear of the drawer. */
const HEIGHT_VARIABLE = '--varve-devtools-height'

/** Events that would otherwise bubble out of the panel and fire the app's shortcuts. */
const CONTAINED_EVENTS = ['keydown', 'keyup', 'keypress', 'input', 'copy', 'cut', 'paste']

export interface Panel {
  add(session: Session, view: { open?: boolean; theme?: string }): void
  /** Returns how many sessions are left. With the last one, the panel leaves the page. */
  remove(session: Session): number
  /** Asks for a redraw in the next frame, if this session is on show. O(1). */
  refresh(session: Session): void
}

/** Puts the launcher and the drawer on the page, in a shadow root. */
export function createPanel(): Panel {
  const sessions: Session[] = []
  let active: Session
  let isOpen = false
  let frame: number | undefined

  const session = () => active
  const resizer = createResizer(layOut)
  const transport = createTransport(session)
  const controls = createRecordingControls(session, (other) => sessions.includes(other))
  const timeline = createTimeline(session)
  const inspector = createInspector(session)

  const switcher = element('select', { 'aria-label': 'Store' })
  switcher.addEventListener('change', () => show(sessions[switcher.selectedIndex]!))
  const launcher = button('Open Varve devtools', () => toggle(true), icon('logo'), 'Varve')
  launcher.className = 'launcher'
  const close = button('Close Varve devtools', () => toggle(false), icon('close'))
  close.className = 'close'
  const brand = element(
    'span',
    { class: 'brand' },
    icon('logo'),
    element('span', { class: 'caption' }, 'Varve'),
  )
  const drawer = element(
    'section',
    { class: 'drawer', 'aria-label': 'Varve devtools', tabindex: -1 },
    resizer.element,
    element(
      'div',
      { class: 'bar toolbar' },
      brand,
      switcher,
      transport.element,
      controls.element,
      close,
    ),
    controls.notice,
    element('div', { class: 'panes' }, timeline.element, inspector.element),
  )
  onKeys(drawer, { Escape: () => toggle(false) })

  const host = document.createElement('varve-devtools')
  const shadow = host.attachShadow({ mode: 'open' })
  addStyles(shadow)
  shadow.append(launcher, drawer)
  for (const type of CONTAINED_EVENTS)
    host.addEventListener(type, (event) => event.stopPropagation())
  const page = document.documentElement
  ;(document.body ?? page).append(host)
  window.addEventListener('resize', layOut)

  function render() {
    frame = undefined
    if (!isOpen) return
    for (const part of [resizer, transport, controls, timeline, inspector]) part.render()
  }

  function schedule() {
    if (isOpen) frame ??= window.requestAnimationFrame(render)
  }

  function layOut() {
    launcher.hidden = isOpen
    drawer.hidden = !isOpen
    drawer.style.height = `${resizer.height()}px`
    page.style.setProperty(HEIGHT_VARIABLE, `${isOpen ? resizer.height() : 0}px`)
    schedule()
  }

  function toggle(open: boolean) {
    isOpen = open
    if (!open) active.stop()
    layOut()
    ;(open ? drawer : launcher).focus()
  }

  function show(next: Session) {
    const previous: Session | undefined = active
    active = next
    if (previous !== next) previous?.stop()
    const names = sessions.map(({ options }, index) => options.name ?? `Store ${index + 1}`)
    switcher.replaceChildren(...names.map((name) => element('option', {}, name)))
    switcher.selectedIndex = sessions.indexOf(next)
    layOut()
  }

  return {
    add(added, { open, theme }) {
      sessions.push(added)
      if (theme) setAttributes(host, { 'data-theme': theme })
      if (open) isOpen = true
      show(open || sessions.length === 1 ? added : active)
    },
    remove(removed) {
      sessions.splice(sessions.indexOf(removed), 1)
      if (sessions[0]) {
        show(removed === active ? sessions[0] : active)
      } else {
        isOpen = false
        host.remove()
        window.removeEventListener('resize', layOut)
        page.style.removeProperty(HEIGHT_VARIABLE)
      }
      return sessions.length
    },
    refresh(changed) {
      if (changed === active) schedule()
    },
  }
}
