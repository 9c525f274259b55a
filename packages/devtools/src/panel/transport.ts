import { formatCount } from '../inspect/preview'
import { button, element, icon, setAttributes, setEnabled, setText } from './dom'
import type { Session } from './session'
import { labelOf } from './timeline'

const SLIDER_KEYS = /^(Arrow|Page|Home$|End$)/

/** Step back, play, step forward, and a slider over the current branch. */
export function createTransport(session: () => Session) {
  const stepBy = (distance: number) => session().jump(session().neighbour(distance))
  const back = button('Step back', () => stepBy(-1), icon('back'))
  const forward = button('Step forward', () => stepBy(1), icon('forward'))
  const togglePlay = () => (session().playing ? session().stop() : session().play())
  const play = button('Play', togglePlay, icon('play'))
  const position = element('span', { class: 'note position' })
  const slider = element('input', { type: 'range', min: 0, 'aria-label': 'Time travel' })

  // While the slider is held, a feed's commits would each start a branch and move the track
  // under the user's hand. So they are not recorded until it is let go.
  function holdUntil(target: EventTarget, ...endings: string[]) {
    const { recorder } = session()
    const release = () => {
      for (const type of endings) target.removeEventListener(type, release, true)
      recorder.suspend('scrubbing', false)
    }
    for (const type of endings) target.addEventListener(type, release, true)
    recorder.suspend('scrubbing', true)
  }
  slider.addEventListener('pointerdown', () => {
    holdUntil(window, 'pointerup', 'pointercancel', 'contextmenu')
  })
  slider.addEventListener('keydown', ({ key, repeat }) => {
    if (!repeat && SLIDER_KEYS.test(key)) holdUntil(slider, 'keyup', 'blur')
  })
  slider.addEventListener('input', () => {
    session().jump(session().recorder.branch[slider.valueAsNumber])
  })

  function render() {
    const { recorder, playing } = session()
    const { branch, current } = recorder
    const [index, last] = [branch.indexOf(current), branch.length - 1]
    setAttributes(slider, { max: last, 'aria-valuetext': `#${current.id} ${labelOf(current)}` })
    slider.value = String(index)
    setText(position, `${formatCount(index)} / ${formatCount(last)}`)
    // A fixed width, so that the track keeps its length as the number changes.
    position.style.minWidth = `${2 * formatCount(last).length + 3}ch`
    setEnabled(back, index > 0)
    setEnabled(forward, index < last)
    setEnabled(play, last > 0)
    const playLabel = playing ? 'Stop' : 'Play'
    if (play.title !== playLabel) {
      setAttributes(play, { title: playLabel, 'aria-label': playLabel })
      play.replaceChildren(icon(playing ? 'stop' : 'play'))
    }
  }

  const group = { class: 'transport', role: 'group', 'aria-label': 'Playback' }
  return { element: element('div', group, back, play, forward, slider, position), render }
}
