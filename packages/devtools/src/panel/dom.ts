type Attributes = Record<string, string | number | boolean | undefined>

/** Sets attributes, and removes those that are `undefined`. Leaves alone any that is unchanged. */
export function setAttributes(target: Element, attributes: Attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) target.removeAttribute(name)
    else if (target.getAttribute(name) !== String(value)) target.setAttribute(name, String(value))
  }
}

export function setText(target: Element, text: string) {
  if (target.textContent !== text) target.textContent = text
}

/** Makes an element. A string child becomes a text node, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag)
  setAttributes(made, attributes)
  made.append(...children)
  return made
}

/** Strokes on a 16 by 16 grid. */
const ICONS = {
  logo: 'M2 4.5c4-3 8 2 12-1M2 8.5c4-3 8 2 12-1M2 12.5c4-3 8 2 12-1',
  back: 'M10 3.5 5.5 8l4.5 4.5',
  forward: 'M6 3.5 10.5 8 6 12.5',
  play: 'M5 3v10l8-5z',
  stop: 'M4 4h8v8H4z',
  pause: 'M5.5 3.5v9M10.5 3.5v9',
  clear: 'M3 4.5h10M6.5 2.5h3M4.5 4.5l.5 9h6l.5-9',
  export: 'M8 2.5v8M5 7.5l3 3 3-3M3 13.5h10',
  import: 'M8 10.5v-8M5 5.5l3-3 3 3M3 13.5h10',
  close: 'M4 4l8 8M12 4l-8 8',
}

export function icon(name: keyof typeof ICONS): SVGElement {
  const svgElement = (tag: string) => document.createElementNS('http://www.w3.org/2000/svg', tag)
  const [svg, path] = [svgElement('svg'), svgElement('path')]
  setAttributes(svg, { viewBox: '0 0 16 16', 'aria-hidden': true })
  setAttributes(path, { d: ICONS[name] })
  svg.append(path)
  return svg
}

/** A button whose `label` is both its accessible name and its tooltip. */
export function button(label: string, onClick: () => void, ...children: (Node | string)[]) {
  const made = element('button', { type: 'button', 'aria-label': label, title: label }, ...children)
  made.addEventListener('click', () => made.getAttribute('aria-disabled') !== 'true' && onClick())
  return made
}

/** Unlike `disabled`, this lets a button keep the focus. */
export const setEnabled = (target: Element, enabled: boolean) =>
  setAttributes(target, { 'aria-disabled': enabled ? undefined : true })

/** Runs the handler for a pressed key, if there is one, in place of the browser's own action. */
export function onKeys(target: HTMLElement, handlers: Record<string, () => void>) {
  target.addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return
    if (!Object.hasOwn(handlers, event.key)) return
    event.preventDefault()
    handlers[event.key]!()
  })
}
