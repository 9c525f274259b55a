import { element, onKeys, setAttributes } from './dom'

const DEFAULT_HEIGHT = 340
const MIN_HEIGHT = 180
const KEY_STEP = 24

/** The drawer's top edge, which sets its height by drag or by arrow keys. */
export function createResizer(onResize: () => void) {
  let wanted = DEFAULT_HEIGHT
  const maxHeight = () => Math.round(window.innerHeight * 0.9)
  const height = () => Math.min(maxHeight(), Math.max(MIN_HEIGHT, Math.round(wanted)))

  const handle = element('div', {
    class: 'resizer',
    role: 'separator',
    tabindex: 0,
    'aria-label': 'Panel height',
    'aria-valuemin': MIN_HEIGHT,
  })
  function resize(pixels: number) {
    wanted = pixels
    onResize()
  }
  handle.addEventListener('pointerdown', ({ pointerId }) => handle.setPointerCapture(pointerId))
  handle.addEventListener('pointermove', ({ pointerId, clientY }) => {
    if (handle.hasPointerCapture(pointerId)) resize(window.innerHeight - clientY)
  })
  onKeys(handle, {
    ArrowUp: () => resize(height() + KEY_STEP),
    ArrowDown: () => resize(height() - KEY_STEP),
  })

  const render = () =>
    setAttributes(handle, { 'aria-valuenow': height(), 'aria-valuemax': maxHeight() })
  return { element: handle, height, render }
}
