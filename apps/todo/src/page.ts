import { storedText } from './editing'
import { history, store } from './store'

const HELP = `
  <p>Click a todo to edit it. <kbd>Enter</kbd> saves, <kbd>Esc</kbd> cancels, <kbd>Ctrl+Z</kbd> undoes.</p>
  <nav aria-label="Framework">
    <a href="index.html">No framework</a>
    <a href="vue.html">Vue</a>
    <a href="svelte.html">Svelte</a>
    <a href="solid.html">Solid</a>
  </nav>`

function showHelp() {
  const help = document.createElement('aside')
  help.innerHTML = HELP
  const links = [...help.querySelectorAll('a')]
  const here = links.find(({ pathname }) => pathname === location.pathname) ?? links[0]!
  here.ariaCurrent = 'page'
  document.querySelector('main')!.after(help)
}

function onShortcut(event: KeyboardEvent) {
  const key = event.key.toLowerCase()
  if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== 'z' && key !== 'y')) return
  // Text that is still being typed has the browser's own undo.
  const field = event.target as HTMLInputElement
  if (field.matches('#new, textarea') && field.value !== storedText(field)) return
  event.preventDefault()
  if (key === 'y' || event.shiftKey) history.redo()
  else history.undo()
}

/** When the focused row goes, its neighbour takes over, so the keyboard keeps its place. */
function keepFocusIn(list: Element) {
  let focused = -1
  // This hears of a commit before any front draws it.
  store.onCommit(() => {
    focused = [...list.children].findIndex((row) => row.contains(document.activeElement))
  })
  new MutationObserver(() => {
    if (focused < 0 || list.contains(document.activeElement)) return
    const heir = list.children[focused] ?? list.lastElementChild ?? document.querySelector('#add')!
    heir.querySelector('input')!.focus()
  }).observe(list, { childList: true })
}

/** Adds what is the same in every front. Call it once the front is drawn. */
export function finishPage() {
  showHelp()
  document.addEventListener('keydown', onShortcut)
  keepFocusIn(document.querySelector('#list')!)
  document.querySelector<HTMLElement>('#new')!.focus()
}
