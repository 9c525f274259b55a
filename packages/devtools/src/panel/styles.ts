import { element } from './dom'
import { ROW_HEIGHT } from './windowed-list'

const CSS = `
:host { all: initial !important; }
* { box-sizing: border-box; }
[hidden] { display: none !important; }

.drawer, .launcher {
  color-scheme: light dark;
  --surface: light-dark(#ffffff, #15191e);
  --raised: light-dark(#f4f6f8, #1d232a);
  --line: light-dark(#d9dee4, #303944);
  --text: light-dark(#1b232c, #e3e8ee);
  --muted: light-dark(#5c6875, #97a3b1);
  --accent: light-dark(#0b7268, #4fd1c0);
  --selected: light-dark(#e1f3f0, #193634);
  --hover: light-dark(#1b232c0f, #ffffff12);
  --green: light-dark(#17692f, #85d996);
  --red: light-dark(#b3261e, #ff9b92);
  --amber: light-dark(#865200, #f0bf6b);
  --blue: light-dark(#1a56c4, #8db8ff);
  --violet: light-dark(#7336b8, #c9a7ff);
  --mono: 12px/24px ui-monospace, 'SF Mono', Menlo, Consolas, 'DejaVu Sans Mono', monospace;
  position: fixed;
  z-index: 2147483000;
  direction: ltr;
  font: 13px/1.3 system-ui, sans-serif;
  color: var(--text);
  background: var(--surface);
}
:host([data-theme='light']) :is(.drawer, .launcher) { color-scheme: light; }
:host([data-theme='dark']) :is(.drawer, .launcher) { color-scheme: dark; }
@media print { .drawer, .launcher { display: none !important; } }

svg {
  flex: none; width: 16px; height: 16px;
  fill: none; stroke: currentColor; stroke-width: 1.5; stroke-linecap: round; stroke-linejoin: round;
}
button, select, input { font: inherit; color: inherit; }
button {
  display: inline-flex; flex: none; align-items: center; gap: 5px;
  height: 26px; padding: 0 7px; border: 0; border-radius: 6px;
  background: none; white-space: nowrap; cursor: pointer;
}
button:hover { background: var(--hover); }
button[aria-pressed='true'] { color: var(--amber); background: color-mix(in srgb, currentColor 14%, transparent); }
button.primary { padding: 0 10px; color: var(--surface); background: var(--accent); font-weight: 600; }
button[aria-disabled] { color: var(--muted); background: none; opacity: 0.55; cursor: default; }
select, input[type='search'] {
  min-width: 0; height: 26px; padding: 0 7px;
  border: 1px solid var(--line); border-radius: 6px; background: var(--surface);
}
select { max-width: 160px; text-overflow: ellipsis; }
input[type='search'] { flex: 1; }
input::placeholder { color: var(--muted); }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
button.primary:focus-visible { outline-offset: 1px; }

button.launcher {
  right: 16px; bottom: 16px; height: 34px; padding: 0 14px 0 11px;
  border: 1px solid var(--line); border-radius: 17px;
  background: var(--surface); box-shadow: 0 2px 10px #00000026; font-weight: 600;
}
button.launcher:hover { background: var(--raised); }
.launcher svg, .brand svg { color: var(--accent); stroke-width: 1.8; }

.drawer {
  inset: auto 0 0; display: flex; flex-direction: column; container-type: inline-size;
  border-top: 1px solid var(--line); box-shadow: 0 -4px 18px #00000014; outline: none;
}
.resizer { position: absolute; inset: -4px 0 auto; height: 7px; cursor: ns-resize; touch-action: none; }
.resizer:hover, .resizer:focus-visible { outline: none; background: linear-gradient(var(--accent) 0 0) center / 100% 3px no-repeat; }
.bar { display: flex; flex: none; align-items: center; gap: 8px; min-height: 36px; padding: 0 8px; border-bottom: 1px solid var(--line); }
.toolbar { gap: 2px 10px; padding: 6px 8px 6px 12px; background: var(--raised); }
.brand, .transport, .controls { display: flex; align-items: center; gap: 2px; }
.brand { gap: 6px; font-weight: 650; }
.transport { flex: 1; min-width: 0; }
.transport input { flex: 1; min-width: 40px; margin: 0 8px; accent-color: var(--accent); cursor: pointer; outline-offset: 2px; }
.note { color: var(--muted); font-size: 12px; font-variant-numeric: tabular-nums; white-space: nowrap; }
.position { text-align: right; }
.title { flex: 1; min-width: 0; overflow: hidden; text-align: right; text-overflow: ellipsis; }

.notice { display: flex; flex: none; align-items: center; }
.notice:not([data-kind]) button { display: none; }
.notice[data-kind] { padding: 2px 8px 2px 12px; border-bottom: 1px solid var(--line); background: var(--selected); }
.notice[data-kind='error'] { color: var(--red); background: color-mix(in srgb, currentColor 10%, transparent); }
.notice span { max-height: 4em; overflow: auto; overflow-wrap: anywhere; }
.notice button { margin-left: auto; }

.panes { display: grid; flex: 1; grid-template: minmax(0, 1fr) / minmax(300px, 2fr) minmax(0, 3fr); min-height: 0; }
.timeline, .inspector, [role='tabpanel'] { position: relative; display: flex; flex-direction: column; min-width: 0; min-height: 0; }
.timeline { border-right: 1px solid var(--line); }
[role='tabpanel'] { flex: 1; }
[role='tablist'] { display: flex; align-self: stretch; }
[role='tab'] { height: auto; padding: 0 9px; border-radius: 0; color: var(--muted); }
[role='tab'][aria-selected='true'] { color: var(--text); box-shadow: inset 0 -2px var(--accent); }
.empty { margin: 0; padding: 20px 16px 0; color: var(--muted); text-align: center; }

.list { flex: 1; min-height: 0; overflow: auto; overflow-anchor: none; overscroll-behavior: contain; scrollbar-width: thin; }
.list[aria-activedescendant]:focus-visible { outline: none; }
.list:focus-visible .row[aria-selected='true'] { outline: 2px solid var(--accent); outline-offset: -2px; }
.rows { position: relative; }
.row {
  position: absolute; left: 0; display: flex; align-items: center; gap: 8px;
  height: var(--row-height); padding-right: 10px; white-space: pre; cursor: default;
}
.row span { unicode-bidi: isolate; }
.row:hover { background: var(--hover); }
.row[role='option'][aria-selected='true'], .list:focus .row[aria-selected='true'] { background: var(--selected); }

[role='option'] { right: 0; padding-left: 28px; user-select: none; }
[role='option']::before, [role='option']::after { content: ''; position: absolute; }
[role='option']::before { inset: 0 auto 0 14px; width: 2px; background: var(--accent); opacity: 0.4; }
[role='option']::after { left: 11px; width: 8px; height: 8px; box-sizing: border-box; border: 2px solid var(--accent); border-radius: 50%; background: var(--surface); }
[role='option'][aria-current]::after { background: var(--accent); box-shadow: 0 0 0 3px color-mix(in srgb, var(--accent) 28%, transparent); }
[role='option'][aria-current] .label { font-weight: 650; }
[data-place='ahead'], [data-place='aside'] { color: var(--muted); }
[role='option'][data-place='ahead']::before { background: var(--muted); }
[role='option'][data-place='ahead']::after { border-color: var(--muted); }
[role='option'][data-place='aside'] { padding-left: 42px; font-style: italic; }
[role='option'][data-place='aside']::after { left: 26px; border: 1px solid var(--muted); }
.id, .time, .args { color: var(--muted); font: var(--mono); font-size: 11px; }
.id { min-width: 3ch; }
.label, .args { overflow: hidden; text-overflow: ellipsis; }
.label { padding-right: 1px; }
.args { flex: 1 1 0; }
.badge, .op { flex: none; padding: 0 6px; border-radius: 4px; background: color-mix(in srgb, currentColor 12%, transparent); font: 500 11px/17px system-ui, sans-serif; }
.badge { color: var(--muted); }
.fork { color: var(--violet); }

[role='treeitem'] { min-width: 100%; padding-left: calc(26px + var(--depth) * 14px); font: var(--mono); }
[role='treeitem'][aria-expanded] { cursor: pointer; }
[role='treeitem'][aria-expanded]::before {
  content: ''; position: absolute; left: calc(11px + var(--depth) * 14px); width: 5px; height: 5px;
  border: solid var(--muted); border-width: 1.5px 1.5px 0 0; rotate: 45deg;
}
[role='treeitem'][aria-expanded='true']::before { rotate: 135deg; }
.key { color: var(--violet); }
.key::after { content: ':'; color: var(--muted); }
.range, .arrow, .object, .undefined, .function { color: var(--muted); }
.string, .add { color: var(--green); }
.number, .bigint, .boolean { color: var(--blue); }
.replace { color: var(--amber); }
.remove, .before { color: var(--red); }
.before { max-width: 48ch; overflow: hidden; text-overflow: ellipsis; }
.op { width: 56px; padding: 0; text-align: center; }

@container (max-width: 900px) { .caption { display: none; } }
@container (max-width: 640px) {
  .toolbar { flex-wrap: wrap; }
  .toolbar select { flex: 1 1 0; }
  .controls { margin-left: auto; }
  .transport { flex-basis: 100%; order: 1; }
  .panes { grid-template: minmax(0, 1fr) minmax(0, 1fr) / minmax(0, 1fr); }
  .timeline { border-right: 0; border-bottom: 1px solid var(--line); }
  .inspector .bar { gap: 2px; }
}
@media (forced-colors: active) {
  .row[aria-selected='true'], [role='tab'][aria-selected='true'], button[aria-pressed='true'] { outline: 1px solid Highlight; }
  [aria-current] { text-decoration: underline; }
}
`

/** Styles the panel with a constructed sheet, which a Content Security Policy allows. */
export function addStyles(shadow: ShadowRoot) {
  const css = `${CSS} .rows { --row-height: ${ROW_HEIGHT}px; }`
  // Test DOMs such as jsdom have no constructed sheets.
  if (!shadow.adoptedStyleSheets) return shadow.append(element('style', {}, css))
  const sheet = new CSSStyleSheet()
  sheet.replaceSync(css)
  shadow.adoptedStyleSheets = [sheet]
}
